package io.treemass.tables.internal.rows;

import io.treemass.tables.BadInputException;
import io.treemass.tables.ColumnChoice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Variable;
import io.treemass.tables.Words;
import io.treemass.tables.internal.columns.Column;
import io.treemass.tables.internal.columns.Hints;
import io.treemass.tables.internal.columns.Table;
import io.treemass.tables.internal.files.ReadSettings;
import io.treemass.tables.internal.text.Header;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a table's species codes into the Latin names of a list. */
public final class SpeciesCodes {
  private static final String SPECIES = Variable.SPECIES.key();
  private static final String CODE = "species code";
  private static final Pattern CODES =
      Pattern.compile(
          "sp|spp|(sp|spp|species|taxon|art)(cd|code|id|no|nr)|mnemonic|code|symbol|codigo|cod");

  private static final Pattern LATIN =
      Pattern.compile(
          "(wissenschaftlicher|lateinischer|botanischer|scientific|latin|botanical)name|no(me|mbre|m)(cient|scient|latin)[a-z]*");

  private static final Pattern SYNONYM = Pattern.compile("synonyms?|oldname");
  private static final Pattern ACCEPTED = Pattern.compile("accepted(name|species)?|currentname");

  private SpeciesCodes() {}

  /**
   * A list of synonyms changes the names that it has, unless it also gives one as accepted or lets
   * it mean two species.
   */
  private static Table withAcceptedNames(Table trees, Table list) {
    List<String> old = list.text(Hints.headed(list, SYNONYM).get(0));
    List<String> accepted = list.text(Hints.headed(list, ACCEPTED).get(0));
    Map<String, Set<String>> meanings = new HashMap<>();
    Set<String> written = new TreeSet<>(trees.text(SPECIES));
    written.forEach(name -> meanings.put(binomial(name), new TreeSet<>()));
    for (int i = 0; i < old.size(); i++) {
      String name = accepted.get(i);
      Stream.of(old.get(i), name)
          .map(SpeciesCodes::binomial)
          .filter(key -> !key.isEmpty() && !name.isEmpty())
          .map(meanings::get)
          .filter(Objects::nonNull)
          .forEach(all -> all.add(name));
    }
    Map<String, String> changed = new TreeMap<>();
    for (String name : written) {
      Set<String> all = meanings.getOrDefault(binomial(name), Set.of());
      all.stream()
          .filter(only -> all.size() == 1 && !binomial(only).equals(binomial(name)))
          .forEach(only -> changed.put(name, only));
    }
    Table named = trees.with(SPECIES, new Column.Respelt(trees.column(SPECIES), changed));
    return named.with(
        named
            .census()
            .with(
                NoticeCode.CODES_NAMED.of(
                    list.name()
                        + " changes "
                        + Words.count(changed.size(), "name")
                        + (changed.isEmpty()
                            ? "."
                            : ": "
                                + Words.list(
                                    changed.entrySet().stream()
                                        .map(each -> each.getKey() + " to " + each.getValue())
                                        .toList(),
                                    8)
                                + "."))));
  }

  private static String binomial(String name) {
    return Stream.of(name.strip().replace('_', ' ').split(" ", -1))
        .limit(2)
        .collect(Collectors.joining(" "))
        .toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the trees with their names. The list's codes are in whichever of its columns has the
   * most of the table's.
   */
  public static Table apply(Table trees, ReadSettings settings) {
    ReadSettings source = settings.withoutLayout();
    String file = source.name();
    Table list = TableReader.read(source);
    if (Hints.headed(list, SYNONYM).size() == 1 && Hints.headed(list, ACCEPTED).size() == 1) {
      return withAcceptedNames(trees, list);
    }
    List<String> own =
        Stream.concat(
                Stream.of(SPECIES).filter(trees::canRead), Hints.headed(trees, CODES).stream())
            .toList();
    String column = "";
    String key = "";
    long most = 0;
    for (String ours : own) {
      Set<String> codes =
          Hints.text(trees, ours).stream()
              .distinct()
              .map(SpeciesCodes::plain)
              .filter(code -> !code.isEmpty())
              .collect(Collectors.toSet());
      for (String theirs : keys(list, trees.header(ours))) {
        long shared =
            Hints.text(list, theirs).stream()
                .map(SpeciesCodes::plain)
                .distinct()
                .filter(codes::contains)
                .count();
        if (shared > most) {
          most = shared;
          column = ours;
          key = theirs;
        }
      }
    }
    if (most == 0) {
      throw trees.ask(
          ProblemCode.SPECIES_CODES,
          "no column of " + file + " has any of the trees' species codes.",
          List.of(Remedy.anyColumn(SPECIES)));
    }
    return named(
        trees,
        column,
        names(TableReader.read(source.withColumn(CODE, new ColumnChoice(list.header(key), null)))),
        file);
  }

  /**
   * Returns the list's column of the same header or, if there is none, all, since serial numbers
   * would match numeric codes by chance.
   */
  private static List<String> keys(Table list, String header) {
    List<String> same =
        Hints.headed(list, Pattern.compile(Pattern.quote(Header.squeeze(header)))).stream()
            .filter(name -> !name.equals(SPECIES))
            .toList();
    return !same.isEmpty()
        ? same
        : Stream.concat(
                Hints.headed(list, CODES).stream(), list.columns().stream().filter(list::canRead))
            .distinct()
            .toList();
  }

  private static String plain(String code) {
    return code.toLowerCase(Locale.ROOT).replaceFirst("^0*(\\d+)(\\.0)?$", "$1");
  }

  private static Map<String, String> names(Table list) {
    if (!list.has(SPECIES) && !list.has(Variable.GENUS.key())) {
      throw new BadInputException(
          list.name()
              + ": a species list needs the Latin names, in a column headed 'species', or in"
              + " 'genus' and 'species'.");
    }
    List<String> codes = list.text(CODE);
    // Beside a column of scientific names, one headed "species" holds the common ones.
    List<String> latin =
        list.text(
            Hints.headed(list, LATIN).stream()
                .filter(unused -> !list.has(Variable.GENUS.key()))
                .findFirst()
                .orElse(list.has(SPECIES) ? SPECIES : Variable.GENUS.key()));
    Map<String, String> names = new HashMap<>();
    for (int i = 0; i < codes.size(); i++) {
      String earlier =
          codes.get(i).isEmpty() || latin.get(i).isEmpty()
              ? null
              : names.putIfAbsent(plain(codes.get(i)), latin.get(i));
      if (earlier != null && !earlier.equals(latin.get(i))) {
        throw new BadInputException(
            list.locate(i)
                + ": the code "
                + Words.quote(codes.get(i))
                + " stands for both "
                + Words.quote(earlier)
                + " and "
                + Words.quote(latin.get(i))
                + ". Keep one.");
      }
    }
    return names;
  }

  private static Table named(Table trees, String column, Map<String, String> names, String file) {
    Column codes = trees.column(column);
    Map<String, String> byCode = new TreeMap<>();
    trees.text(column).stream()
        .distinct()
        .forEach(code -> byCode.put(code, names.getOrDefault(plain(code), code)));
    List<String> unlisted =
        byCode.keySet().stream()
            .filter(code -> !code.isEmpty() && !names.containsKey(plain(code)))
            .toList();
    Table named = trees.with(SPECIES, new Column.Respelt(codes, byCode));
    return named.with(
        named
            .census()
            .with(
                unlisted.isEmpty()
                    ? NoticeCode.CODES_NAMED.of(
                        "The species are those that "
                            + file
                            + " gives for "
                            + Words.quote(trees.header(column))
                            + ".")
                    : NoticeCode.CODES_NOT_LISTED.of(
                        file
                            + " lacks the codes "
                            + Words.list(unlisted, 8)
                            + ", which stay as they are.")));
  }

  public static Table correct(Table trees, Map<String, String> names) {
    Set<String> present = new HashSet<>(trees.text(SPECIES));
    List<String> changes =
        names.entrySet().stream()
            .map(
                each ->
                    Words.quote(each.getKey())
                        + " is taken as "
                        + Words.quote(each.getValue())
                        + (present.contains(each.getKey())
                            ? ""
                            : ", though no tree here has that name"))
            .toList();
    return trees
        .with(SPECIES, new Column.Respelt(trees.column(SPECIES), Map.copyOf(names)))
        .with(
            trees
                .census()
                .with(
                    NoticeCode.NAMES_CORRECTED.of(
                        trees.name() + ": " + String.join("; ", changes) + ".")));
  }
}
