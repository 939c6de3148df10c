package io.treemass.tables;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Small tables for tests. */
final class Samples {
  private Samples() {}

  static TableSource source(Path folder, String text, Charset encoding) {
    try {
      return TableSource.of(Files.write(folder.resolve("trees.csv"), text.getBytes(encoding)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static TableSource source(Path folder, String text) {
    return source(folder, text, StandardCharsets.UTF_8);
  }

  static void assertRefused(Runnable action, String... expected) {
    String message = assertThrows(BadInputException.class, action::run).getMessage();
    for (String part : expected) {
      assertTrue(message.contains(part), message);
    }
  }
}
