package io.treemass.priors;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.treemass.model.BiomassModel;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.Provenance;
import io.treemass.model.json.Setting;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Spelling;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The priors, carbon fractions and published models that ship with treemass. */
public final class Library {
  private static final Map<String, Setting> INDEX = resource("index.json").entries();

  private Library() {}

  /**
   * One entry.
   *
   * @param kind prior, carbon fraction, model, or set of models
   * @param range where it is valid, in words
   */
  public record Entry(
      String name, String kind, String description, String source, String units, String range) {}

  /** Returns every entry. */
  public static List<Entry> entries() {
    return INDEX.keySet().stream().map(Library::entry).toList();
  }

  /** Returns the description of each entry of one kind, by its name, without opening any. */
  public static Map<String, String> names(String kind) {
    Map<String, String> names = new LinkedHashMap<>();
    INDEX.forEach(
        (name, entry) -> {
          if (field(entry, "kind").orElseThrow().text().equals(kind)) {
            names.put(name, field(entry, "description").map(Setting::text).orElse(""));
          }
        });
    return names;
  }

  /** Whether the library has an entry of this name. */
  public static boolean has(String name) {
    return INDEX.containsKey(name);
  }

  /** Returns one entry, or refuses the name with the nearest one. */
  public static Entry entry(String name) {
    Setting entry = find(name);
    Function<String, String> text = key -> field(entry, key).map(Setting::text).orElse("");
    String range =
        text.apply("kind").equals("model") && text.apply("range").isEmpty()
            ? model(name).components().get(0).ranges().entrySet().stream()
                .map(each -> Variable.withUnit(each.getKey()) + " " + each.getValue())
                .collect(Collectors.joining(", "))
            : text.apply("range");
    return new Entry(
        name,
        text.apply("kind"),
        text.apply("description"),
        text.apply("source"),
        text.apply("units"),
        range);
  }

  /** Returns the priors of an entry that is not a model. */
  public static Priors priors(String name) {
    if (isModel(name) || !members(name).isEmpty()) {
      throw new BadInputException(
          Words.quote(name)
              + " is a model. To calibrate from it, give it as the model to start from.");
    }
    return PriorsJson.read(
        find(name)
            .find("priors")
            .orElseGet(() -> resource("priors/" + name + ".json").get("priors")));
  }

  /** Returns the models of a set, each of which is for its own taxa; none for any other name. */
  public static List<String> members(String name) {
    return Optional.ofNullable(INDEX.get(name))
        .flatMap(entry -> entry.find("members"))
        .map(Setting::texts)
        .orElse(List.of());
  }

  /** Returns a published model, or a system of them. */
  public static ModelSystem model(String name) {
    if (!members(name).isEmpty()) {
      throw new BadInputException(
          Words.quote(name)
              + " is a set of models for different species. Use it as the only model of a"
              + " prediction, or name one of "
              + Words.list(members(name), 10)
              + ".");
    }
    if (!isModel(name)) {
      throw new BadInputException(
          Words.quote(name) + " is not a model. 'treemass priors list' shows the kinds.");
    }
    Setting entry = find(name);
    if (entry.find("of_world").isPresent()) {
      return World.shipped().system(entry.get("of_world").texts());
    } else if (entry.find("parts").isEmpty()) {
      BiomassModel model = ModelFile.read(resource("models/" + name + ".json"));
      Provenance provenance =
          model.provenance().with("library", JsonNodeFactory.instance.textNode(name));
      for (String key : List.of("source", "zone", "taxa")) {
        Optional<Setting> value = field(entry, key);
        provenance = value.isPresent() ? provenance.with(key, value.get().json()) : provenance;
      }
      return ModelSystem.of(model.withProvenance(provenance));
    }
    ModelSystem parts =
        ModelSystem.join(
            entry.get("parts").texts().stream().map(Library::model).toList(),
            (first, second) ->
                residualCorrelation(first, second)
                    .orElseGet(() -> entry.get("correlation").number()));
    return parts.withTotal(Variable.AGB.key(), parts.responses());
  }

  /**
   * Returns the correlation of two components' residuals, if both are library models from a paper
   * that gives it.
   */
  public static Optional<Double> residualCorrelation(BiomassModel first, BiomassModel second) {
    if (first.hierarchy().isPresent() && second.hierarchy().isPresent()) {
      return Optional.of(
          World.shipped().residualCorrelation(first.spec().response(), second.spec().response()));
    }
    Function<BiomassModel, Optional<Setting>> table =
        model ->
            Optional.ofNullable(INDEX.get(model.origin().entry()))
                .flatMap(entry -> field(entry, "correlations"));
    String pair =
        Stream.of(first, second)
            .map(model -> model.spec().response())
            .sorted()
            .collect(Collectors.joining(" "));
    return table
        .apply(first)
        .filter(
            own -> table.apply(second).filter(other -> other.json().equals(own.json())).isPresent())
        .flatMap(own -> own.find(pair))
        .map(Setting::number);
  }

  private static boolean isModel(String name) {
    return field(find(name), "kind").orElseThrow().text().equals("model");
  }

  private static Optional<Setting> field(Setting entry, String key) {
    return entry
        .find(key)
        .or(() -> entry.find("like").flatMap(other -> find(other.text()).find(key)));
  }

  private static Setting find(String name) {
    Setting entry = INDEX.get(name);
    if (entry == null) {
      throw new BadInputException(
          "the library has no entry "
              + Words.quote(name)
              + ". "
              + Spelling.nearest(name, INDEX.keySet())
                  .map(near -> "Did you mean '" + near + "'?")
                  .orElse("'treemass priors list' shows them all."));
    }
    return entry;
  }

  static Setting resource(String name) {
    return Setting.parse(new String(bytes(name), StandardCharsets.UTF_8), "the library's " + name);
  }

  static byte[] bytes(String name) {
    try (InputStream in =
        Objects.requireNonNull(Library.class.getResourceAsStream("library/" + name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
