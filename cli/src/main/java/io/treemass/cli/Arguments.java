package io.treemass.cli;

import io.treemass.tables.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Undoes or refuses what a shell or a locale did to the arguments on their way here. */
final class Arguments {
  /**
   * The variable in which the Windows launcher passes on the line that cmd.exe was started with.
   */
  static final String ORIGINAL_LINE = "TREEMASS_COMMAND_LINE";

  private static final Pattern NAMED_VALUE =
      Pattern.compile(
          "(--(?:coef|se|unit|range|between-studies|column|predict-column))=([^=]+)=(.*)");

  private Arguments() {}

  /** Puts back each ^ that cmd.exe took from an unquoted word, which would turn d^-2 into d-2. */
  static String[] withCarets(String[] arguments, @Nullable String originalLine) {
    List<String> words =
        originalLine == null
            ? List.of()
            : Stream.of(originalLine.split("\\s+", -1))
                .map(word -> word.replace("\"", ""))
                .toList();
    String[] restored = arguments.clone();
    int from = 0;
    for (int i = 0; i < restored.length; i++) {
      for (int k = from; k < words.size(); k++) {
        if (words.get(k).replace("^", "").equals(restored[i])) {
          restored[i] = words.get(k);
          from = k + 1;
          break;
        }
      }
    }
    return restored;
  }

  /**
   * Finds a letter that Java could not decode, or a name that is given two values, of which one
   * would be lost.
   */
  static Optional<String> problem(String[] arguments) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i].indexOf(0xfffd) >= 0) {
        return Optional.of(
            Words.quote(arguments[i])
                + " has letters that this machine's locale cannot pass on. Set LC_ALL=C.UTF-8, or"
                + " put it in a config.");
      }
      Matcher pair =
          NAMED_VALUE.matcher(
              arguments[i]
                  + (arguments[i].contains("=") || i + 1 == arguments.length
                      ? ""
                      : "=" + arguments[i + 1]));
      if (pair.matches()
          && !given
              .computeIfAbsent(pair.group(1) + " " + pair.group(2), unused -> pair.group(3))
              .equals(pair.group(3))) {
        return Optional.of(
            pair.group(1) + " gives " + Words.quote(pair.group(2)) + " twice. Keep one of them.");
      }
    }
    return Optional.empty();
  }
}
