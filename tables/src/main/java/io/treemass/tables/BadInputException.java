package io.treemass.tables;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Input that treemass cannot use. The message is for the user: it names the place, the cause and
 * the remedy.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception from a message for the user. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates the exception from a message for the user and the failure behind it. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Describes a file that could not be read. */
  public static BadInputException unreadable(Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file. Check the path; a path in a config is relative to that config.";
    } else if (Files.isDirectory(file)) {
      reason = "this is a folder. Name the file inside it.";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied. Make the file readable, and close any program that locks it.";
    } else {
      reason = "cannot be read (" + cause.getMessage() + "). Save it again.";
    }
    return new BadInputException(file + ": " + reason, cause);
  }

  /** Returns the same problem with a wider place, such as a file or a key, put in front. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage(), this);
  }
}
