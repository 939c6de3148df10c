package io.treemass.jobs.internal.inventory;

import io.treemass.jobs.internal.inputs.TreesBlock;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Reported;
import io.treemass.model.json.Setting;
import io.treemass.prediction.Inventory;
import io.treemass.tables.BadInputException;
import io.treemass.tables.PartialVisits;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.StandingTrees;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import io.treemass.tables.Visits;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables of a prediction: the trees that were asked for, and the whole forest that they are cut
 * from. A {@code where} on plots says which forest is meant, and no other choice changes it.
 *
 * @param earlier the trees of the visit that the present one is compared with
 * @param visits the living trees of each of the forest's visits, the earliest first
 * @param ofOneTable whether those are parts of one table. Otherwise there is one for each of the
 *     two.
 * @param series the chosen trees of every visit under its name, the earliest first, if those are
 *     asked for
 */
public record VisitTables(
    TreeTable present,
    Optional<TreeTable> earlier,
    List<TreeTable> visits,
    boolean ofOneTable,
    Map<String, TreeTable> series) {
  private static final String VISIT = "visit";
  private static final List<String> LISTS = List.of("species_list", "species_sheet");
  private static final String H = Variable.H.key();

  /**
   * Reads a block of standing trees, with any earlier visit that the config names.
   *
   * @param known all rows of the block's table, if they have been read already
   */
  public static Reported<VisitTables> read(
      Setting block, JobConfig config, Optional<TreeTable> known) {
    Findings findings = new Findings();
    TreeTable own =
        findings.take(
            PlotsBlock.joined(
                known.orElseGet(
                    () -> findings.take(TreesBlock.whole(block, config, true, Optional.empty()))),
                config));
    Setting source = VisitSeries.withPresentVisit(block, own, config);
    while (true) {
      Reported<VisitTables> cut = cut(own, source, config);
      VisitTables tables = cut.value();
      PartialVisits partial =
          PartialVisits.of(
              tables.ofOneTable
                  ? tables.visits
                  : Stream.concat(tables.earlier.stream(), Stream.of(tables.present)).toList());
      if (!partial.exist() || !AbsentTrees.areUnmeasured(config)) {
        List<TreeTable> asked = tables.ofOneTable ? tables.asked() : List.of(tables.present);
        AbsentTrees.check(
                asked.stream().flatMap(trees -> partial.among(trees).stream()).distinct().toList(),
                own.name(),
                config)
            .ifPresent(findings::notice);
        return findings.with(findings.take(cut));
      }
      own = partial.leftOutOf(own);
    }
  }

  private static Reported<VisitTables> cut(TreeTable own, Setting source, JobConfig config) {
    Setting predict = config.block("predict");
    Findings findings = new Findings();
    Optional<String> visit = source.find(VISIT).map(Setting::text);
    Optional<Setting> other = predict.find("earlier");
    predict
        .find("since")
        .ifPresent(since -> requirePresentVisit(since, other.isPresent(), own, source));
    Optional<Setting> apart =
        other.filter(block -> visit.isEmpty() || !differsOnlyInVisit(block, source));
    Optional<String> since =
        predict
            .find("since")
            .or(() -> other.filter(unused -> apart.isEmpty()).map(block -> block.get(VISIT)))
            .map(Setting::text);
    List<TreeTable> read =
        apart.map(block -> findings.take(both(block, own, source, config))).orElse(List.of(own));
    List<TreeTable> tables =
        visit.isPresent() || apart.isPresent() ? Inventory.aligned(withHeightsInAll(read)) : read;
    TreeTable rows = TreesBlock.atVisit(tables.get(tables.size() - 1), source);
    TreeTable whole = Visits.inStrataOf(tables.get(tables.size() - 1), rows);
    Optional<TreeTable> earlierRows =
        apart
            .map(
                block ->
                    TreesBlock.atVisit(
                        hasSameCondition(block, source)
                            ? Visits.inStrataOf(tables.get(0), rows)
                            : tables.get(0),
                        block))
            .or(() -> since.map(name -> Visits.before(whole, visit.orElseThrow(), name)));
    Setting earlierBlock = apart.orElse(source);
    Optional<TreeTable> earlier =
        earlierRows.map(each -> findings.take(TreesBlock.standing(each, earlierBlock, true)));
    TreeTable standing =
        findings.take(
            TreesBlock.standing(
                rows, source, earlier.filter(table -> table.size() > 0).isPresent()));
    if (visit.equals(Optional.of(Visits.LATEST))) {
      Visits.missedLastRound(whole, standing.uncut()).ifPresent(findings::notice);
    }
    List<TreeTable> every =
        visit.flatMap(name -> attempt(() -> Visits.all(whole, name))).orElse(List.of());
    TreeTable present = findings.take(ListedPlots.atPresent(standing, rows, every, config));
    earlier.ifPresent(
        before -> findings.notices(VisitDifferences.of(present, source, before, earlierBlock)));
    earlier.ifPresent(
        before ->
            requireOrder(
                before,
                present,
                () -> since.map(unused -> Visits.earlierChoices(whole, visit.orElseThrow()))));
    List<TreeTable> all =
        every.stream()
            .filter(unused -> apart.isEmpty())
            .flatMap(one -> living(one, source).stream())
            .filter(one -> one.size() > 0)
            .toList();
    return findings.with(
        new VisitTables(
            present,
            earlier,
            !all.isEmpty()
                ? all
                : Stream.concat(
                        earlier
                            .map(trees -> uncut(trees, earlierRows.orElseThrow(), earlierBlock))
                            .stream(),
                        Stream.of(uncut(present, rows, source)))
                    .toList(),
            !all.isEmpty(),
            !VisitSeries.isAsked(config)
                ? Map.of()
                : ListedPlots.inSeries(
                    apart.isPresent()
                        ? VisitSeries.ofTwo(earlier.orElseThrow(), present)
                        : findings.take(VisitSeries.of(whole, source, present)),
                    present,
                    config)));
  }

  /** Takes the other visits to offer, if both are of one table. */
  private static void requireOrder(
      TreeTable earlier, TreeTable present, Supplier<Optional<List<Remedy>>> others) {
    try {
      Visits.requireOrder(earlier, present);
    } catch (BadInputException e) {
      throw others
          .get()
          .map(choices -> new BadInputException(e.problem().with(choices), e))
          .orElse(e);
    }
  }

  private static void requirePresentVisit(
      Setting since, boolean hasEarlierTable, TreeTable own, Setting source) {
    if (hasEarlierTable) {
      throw since.problem(
          "this names an earlier visit in the table of the present one, but there is a table of"
              + " the earlier visit too. Keep one of the two.");
    } else if (source.find(VISIT).isEmpty()) {
      // A table of several visits asks which is the present one.
      TreesBlock.standing(own, source, false);
      throw since.problem(
          ProblemCode.BAD_VALUE,
          "this names an earlier visit in the table of the present one, so the present visit"
              + " must be named too. If the earlier visit is in another file or sheet, give"
              + " that in its place.",
          Remedy.toFillIn("Give the table of an earlier visit", "earlier", "FILE"));
    }
  }

  /** Reads the earlier table, and returns it with the present one. */
  private static Reported<List<TreeTable>> both(
      Setting earlier, TreeTable own, Setting present, JobConfig config) {
    Findings findings = new Findings();
    TreeTable before =
        findings.take(
            PlotsBlock.joined(
                findings.take(TreesBlock.whole(earlier, config, true, Optional.empty())), config));
    return findings.with(
        List.of(
            findings.take(withNamesOf(present, before, earlier, config)),
            findings.take(withNamesOf(earlier, own, present, config))));
  }

  /**
   * A name that is corrected at one visit is corrected at the other. A list of species serves both
   * too, if it fits.
   */
  static Reported<TreeTable> withNamesOf(
      Setting other, TreeTable read, Setting own, JobConfig config) {
    Findings findings = new Findings();
    Setting shared =
        other.changed(
            keys ->
                keys.remove(
                    own.find("species_list").or(() -> own.find("species_sheet")).isPresent()
                        ? LISTS
                        : List.of()));
    return findings.with(
        attempt(() -> findings.take(TreesBlock.named(read, shared, config)))
            .or(
                () ->
                    attempt(
                        () ->
                            findings.take(
                                TreesBlock.named(
                                    read, other.changed(keys -> keys.remove(LISTS)), config))))
            .orElse(read));
  }

  private static boolean hasSameCondition(Setting first, Setting second) {
    return first.find("where").map(Setting::text).equals(second.find("where").map(Setting::text));
  }

  private static boolean differsOnlyInVisit(Setting first, Setting second) {
    return first.find(VISIT).isPresent()
        && first
            .changed(keys -> keys.remove(VISIT))
            .json()
            .equals(second.changed(keys -> keys.remove(VISIT)).json());
  }

  /**
   * A table without a column of heights gets a blank one if the other has any, so that they are
   * filled in.
   */
  private static List<TreeTable> withHeightsInAll(List<TreeTable> tables) {
    return tables.stream()
        .map(
            table ->
                table.has(H) || tables.stream().noneMatch(each -> each.has(H))
                    ? table
                    : table.withConstant(H, Double.NaN))
        .toList();
  }

  private static TreeTable uncut(TreeTable trees, TreeTable rows, Setting block) {
    return block.find("where").isEmpty()
        ? trees.uncut()
        : living(rows, block).orElseGet(trees::uncut);
  }

  /**
   * Returns the living trees of a visit's chosen plots. Where only the condition says which live,
   * it has all.
   */
  private static Optional<TreeTable> living(TreeTable rows, Setting block) {
    return attempt(
            () ->
                StandingTrees.of(TreesBlock.chosen(rows, block, true).surveyed(), List.of(), false))
        .or(() -> attempt(() -> TreesBlock.standing(rows, block, true).value().uncut()));
  }

  /** A flaw in rows that nobody asked for stops nothing. They then lend nothing to the others. */
  static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (BadInputException ofOtherRows) {
      return Optional.empty();
    }
  }

  /** Returns the trees that were asked for, at each of their visits. */
  List<TreeTable> asked() {
    return Stream.of(Stream.of(present), earlier.stream(), series.values().stream())
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  /** Returns the place of the visit that has most rows of some of those trees. */
  int placeOf(TreeTable asked) {
    if (!ofOneTable) {
      return asked.equals(present) ? visits.size() - 1 : 0;
    }
    TreeTable trees = asked.surveyed();
    BitSet rows =
        IntStream.range(0, trees.size())
            .map(trees::row)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    return IntStream.range(0, visits.size())
        .boxed()
        .max(
            Comparator.comparingLong(
                place ->
                    IntStream.range(0, visits.get(place).size())
                        .map(visits.get(place)::row)
                        .filter(rows::get)
                        .count()))
        .orElseThrow();
  }
}
