package io.treemass.jobs.internal.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.treemass.jobs.options.OptionCatalogue;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.TableSource;
import io.treemass.tables.TextFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job is to do, in the JSON of a config file. Paths in it are relative to that file, or to
 * the working folder if there is none. Immutable; each {@code with} returns a copy.
 */
public final class JobConfig {
  /** The file of a job's one model. A path to a folder stands for this file in it. */
  public static final String MODEL_FILE = "model.json";

  private static final List<String> KEYS = OptionCatalogue.keysIn("");
  private static final long MOST_BYTES = 4 << 20;

  private final @Nullable Path file;
  private final Setting root;

  /** The only folder whose files it may name, if there is such a limit. */
  private final @Nullable Path confinement;

  private JobConfig(@Nullable Path file, Setting root) {
    this(file, root, null);
  }

  private JobConfig(@Nullable Path file, Setting root, @Nullable Path confinement) {
    this.confinement = confinement;
    this.file = file;
    this.root = root.allow(KEYS);
  }

  /** Reads a config file. */
  public static JobConfig read(Path file) {
    if (file.toString().matches("(?i).*\\.(csv|tsv|xlsx?|ods)")) {
      throw ProblemCode.BAD_VALUE.error(
          file + " is a table, where a config (.json) was expected.",
          Remedy.of("Take it as the table of trees", "trees", file.toString()));
    }
    return new JobConfig(file, Setting.parse(TextFile.read(file, MOST_BYTES), file.toString()));
  }

  /** Reads the text of a config. */
  public static JobConfig parse(String json) {
    return new JobConfig(null, Setting.parse(json, "the config"));
  }

  /** Starts an empty config, to fill. Messages call it by this name. */
  public static JobConfig empty(String name) {
    return new JobConfig(null, Setting.of(JsonText.object(), name));
  }

  /** Sets a key, such as {@code predict.models}, to a text. */
  public JobConfig with(String key, String value) {
    return with(key, JsonText.object().textNode(value));
  }

  /** Sets a key, such as {@code predict.trees.file}, to a path as this program knows it. */
  public JobConfig with(String key, Path value) {
    return with(key, value.toAbsolutePath().toString());
  }

  /** Sets a key to a whole number. */
  public JobConfig with(String key, long value) {
    return with(key, JsonText.object().numberNode(value));
  }

  /** Sets a key to a number. */
  public JobConfig with(String key, double value) {
    return with(key, JsonText.object().numberNode(value));
  }

  /** Sets a key to true or false. */
  public JobConfig with(String key, boolean value) {
    return with(key, JsonText.object().booleanNode(value));
  }

  /**
   * Lays a value over a key, whose parts are separated by dots; the empty key is the whole config.
   * An object is merged into what is there, and its nulls are ignored.
   */
  public JobConfig with(String key, JsonNode value) {
    JsonNode nested =
        value instanceof ObjectNode object ? object.deepCopy().removeNulls() : value.deepCopy();
    if (nested.isObject() && nested.isEmpty()) {
      return this;
    }
    List<String> path = key.isEmpty() ? List.of() : List.of(key.split("\\.", -1));
    for (int i = path.size() - 1; i >= 0; i--) {
      nested = JsonText.object().set(path.get(i), nested);
    }
    if (!(nested instanceof ObjectNode overlay)) {
      throw new IllegalArgumentException("a whole config must be an object");
    }
    return new JobConfig(file, root.changed(tree -> merge(overlay, tree)), confinement);
  }

  /**
   * Returns a config in which every path must be the bare name of a file in one folder, or of an
   * entry of the library.
   */
  public JobConfig confinedTo(Path folder) {
    return new JobConfig(file, root, folder.toAbsolutePath());
  }

  /** Returns what messages and results call a file. */
  public String shown(Path path) {
    return confinement == null ? path.toString() : String.valueOf(path.getFileName());
  }

  /** Returns a path from the working folder in the form that means the same inside this config. */
  public String fromOutside(String path) {
    try {
      return confinement == null ? Path.of(path).toAbsolutePath().toString() : path;
    } catch (InvalidPathException refusedWhereItIsUsed) {
      return path;
    }
  }

  /** Returns the value under a key whose parts are separated by dots, or else a missing node. */
  public JsonNode at(String key) {
    JsonNode found = root.json().at("/" + key.replace('.', '/'));
    return found.isNull() ? MissingNode.getInstance() : found;
  }

  /** Removes the value at the end of a path of keys, and any block that it leaves empty. */
  public JobConfig without(String... path) {
    return new JobConfig(file, root.changed(tree -> remove(tree, List.of(path))), confinement);
  }

  private static void remove(ObjectNode block, List<String> path) {
    if (path.size() > 1 && block.get(path.get(0)) instanceof ObjectNode inner) {
      remove(inner, path.subList(1, path.size()));
    }
    if (path.size() == 1
        || (block.get(path.get(0)) instanceof ObjectNode inner && inner.isEmpty())) {
      block.remove(path.get(0));
    }
  }

  /**
   * Returns the table in a file, under the name that its user knows. No option says how to read it,
   * until it is given a key that has some.
   */
  public TableSource table(Path file) {
    return TableSource.of(file).withName(shown(file)).withKey("none");
  }

  public JobConfig without(Collection<String> keys) {
    return new JobConfig(file, root.changed(tree -> tree.remove(keys)), confinement);
  }

  /** Returns the config as it now stands, with absolute paths, so that it runs from anywhere. */
  public JsonNode portable() {
    JsonNode tree = root.json();
    if (confinement != null) {
      return tree;
    }
    OptionCatalogue.changePaths(
        (ObjectNode) tree,
        text -> {
          Path path = path(Setting.of(TextNode.valueOf(text), "a path"));
          // A bare name that is no file is an entry of the library.
          return Files.exists(path) ? path.toAbsolutePath().normalize().toString() : text;
        });
    return tree;
  }

  private static void merge(ObjectNode from, ObjectNode into) {
    from.properties()
        .forEach(
            field -> {
              // The short form "prior_model": FILE stands for an object.
              if (field.getKey().equals("prior_model")
                  && field.getValue().isObject()
                  && into.path(field.getKey()).isTextual()) {
                into.set(field.getKey(), JsonText.object().set("file", into.get(field.getKey())));
              }
              if (field.getValue() instanceof ObjectNode inner
                  && into.get(field.getKey()) instanceof ObjectNode existing) {
                merge(inner, existing);
              } else {
                into.set(field.getKey(), field.getValue());
              }
            });
  }

  /** Whether the config has a top-level key. */
  public boolean has(String key) {
    return root.find(key).isPresent();
  }

  /** Returns the whole config. */
  public Setting root() {
    return root;
  }

  /** Returns a top-level block, or an empty one if the config has none. */
  public Setting block(String key) {
    return root.find(key).orElseGet(() -> root.changed(tree -> tree.putObject(key)).get(key));
  }

  /** Returns the config's own file, and every file or folder's model that a text in it names. */
  public List<Path> namedFiles() {
    return Stream.concat(file().stream(), namedFiles(root)).toList();
  }

  private Stream<Path> namedFiles(Setting value) {
    if (value.isObject() || value.isList()) {
      return (value.isList() ? value.list() : value.entries().values())
          .stream().flatMap(this::namedFiles);
    }
    try {
      Path path = path(value);
      return Stream.of(path, path.resolve(MODEL_FILE)).filter(Files::isRegularFile);
    } catch (BadInputException noPath) {
      return Stream.empty();
    }
  }

  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the file's name without its extension. */
  public Optional<String> name() {
    return file()
        .map(path -> String.valueOf(path.getFileName()).replaceFirst("(?<=[^.])\\.[^.]*$", ""));
  }

  /** Resolves a path, and shortens it for messages if it lies under the working folder. */
  public Path path(Setting setting) {
    try {
      String text = setting.text();
      if (confinement != null) {
        if (text.matches("(?s).*[/\\\\:].*|[.\\s]*")
            || Files.isSymbolicLink(confinement.resolve(text))) {
          throw setting.problem(
              "only uploaded files and the library can be read here, by their bare names.");
        }
        return confinement.resolve(text);
      }
      if (File.separatorChar == '/' && text.matches("[A-Za-z]:[\\\\/].*")) {
        throw setting.problem(
            "this path names a Windows drive, which this machine does not have. Give the path"
                + " relative to the config.");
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
