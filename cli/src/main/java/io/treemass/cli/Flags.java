package io.treemass.cli;

import io.treemass.jobs.Config;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What every command needs to turn its flags into a config. */
final class Flags {
  private Flags() {}

  /** Reads a config or, without a file, starts an empty one for the flags to fill. */
  static Config config(@Nullable Path file) {
    return file == null ? Config.empty("the command line") : Config.read(file);
  }

  /** Returns a flag's path in the form that means the same inside any config. */
  static @Nullable String absolute(@Nullable Path flag) {
    return flag == null ? null : flag.toAbsolutePath().toString();
  }

  /** Sets a key to a flag's number or, if it is none, to its text. */
  static Config numberOrText(Config config, String key, @Nullable String flag) {
    return flag == null
        ? config
        : flag.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? config.with(key, Double.parseDouble(flag))
            : config.with(key, flag);
  }
}
