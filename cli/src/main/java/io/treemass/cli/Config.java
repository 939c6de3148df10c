package io.treemass.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.TextFile;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A config file with the flags laid over it. Paths in it are relative to the file. */
final class Config {
  private static final List<String> KEYS =
      List.of(
          "$schema",
          "trees",
          "model",
          "priors",
          "sampler",
          "published",
          "recovery",
          "fit",
          "candidates",
          "components",
          "totals",
          "validation",
          "prior_model",
          "species",
          "density",
          "densities",
          "plan",
          "predict",
          "seed");
  private static final long MOST_BYTES = 4 << 20;

  private final @Nullable Path file;
  private Setting root;

  private Config(@Nullable Path file, Setting root) {
    this.file = file;
    this.root = root;
  }

  /** Reads a config or, without a file, starts an empty one for flags to fill. */
  static Config of(@Nullable Path file) {
    Setting root =
        file == null
            ? Setting.of(JsonText.object(), "the command line")
            : Setting.parse(TextFile.read(file, MOST_BYTES), file.toString());
    return new Config(file, root.allow(KEYS));
  }

  /**
   * Lays values over the block at a path of keys. Objects are merged; nulls are flags not given.
   */
  void override(ObjectNode values, String... path) {
    values.removeNulls();
    if (!values.isEmpty()) {
      root =
          root.changed(
              tree -> {
                ObjectNode nested = JsonText.object();
                ObjectNode inner = nested;
                for (String key : path) {
                  inner = inner.putObject(key);
                }
                inner.setAll(values);
                merge(nested, tree);
              });
    }
  }

  void remove(Collection<String> keys) {
    root = root.changed(tree -> tree.remove(keys));
  }

  /** Returns the config as it now stands, with absolute paths, so that it runs from anywhere. */
  JsonNode portable() {
    JsonNode tree = root.json();
    tree.findParents("file").forEach(parent -> makeAbsolute((ObjectNode) parent));
    return tree;
  }

  private void makeAbsolute(ObjectNode parent) {
    if (parent.path("file").isTextual()) {
      parent.put(
          "file",
          path(Setting.of(parent.path("file"), "a path")).toAbsolutePath().normalize().toString());
    }
  }

  private static void merge(ObjectNode from, ObjectNode into) {
    from.properties()
        .forEach(
            field -> {
              if (field.getValue() instanceof ObjectNode inner
                  && into.get(field.getKey()) instanceof ObjectNode existing) {
                merge(inner, existing);
              } else {
                into.set(field.getKey(), field.getValue());
              }
            });
  }

  /** Returns a flag's path in the form that means the same inside any config. */
  static @Nullable String absolute(@Nullable Path flag) {
    return flag == null ? null : flag.toAbsolutePath().toString();
  }

  Setting root() {
    return root;
  }

  /** Returns a top-level block, or an empty one if the config has none. */
  Setting block(String key) {
    return root.find(key).orElseGet(() -> Setting.of(JsonText.object(), key));
  }

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the file's name without its extension. */
  Optional<String> name() {
    return file()
        .map(path -> String.valueOf(path.getFileName()).replaceFirst("(?<=[^.])\\.[^.]*$", ""));
  }

  /** Resolves a path, and shortens it for messages if it lies under the working folder. */
  Path path(Setting setting) {
    try {
      String text = setting.text();
      if (File.separatorChar == '/' && text.matches("[A-Za-z]:[\\\\/].*")) {
        throw setting.problem(
            "a Windows drive, which this machine does not have. Give the path relative to the"
                + " config.");
      }
      Path written = Path.of(text.replace('\\', '/'));
      Path path = file == null ? written : file.resolveSibling(written);
      Path here = Path.of("").toAbsolutePath();
      return path.startsWith(here) && !path.equals(here)
          ? path.subpath(here.getNameCount(), path.getNameCount())
          : path;
    } catch (InvalidPathException e) {
      throw setting.problem("not a valid path. Write it with forward slashes.");
    }
  }
}
