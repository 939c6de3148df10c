package io.treemass.jobs;

import io.treemass.jobs.internal.inputs.SavedLayout;
import io.treemass.jobs.internal.inventory.TableTrial;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.options.Option;
import io.treemass.priors.Basis;
import io.treemass.priors.Lineage;
import io.treemass.priors.Taxa;
import io.treemass.priors.TaxonCurve;
import io.treemass.priors.World;
import io.treemass.priors.WorldCurves;
import io.treemass.priors.WorldModel;
import io.treemass.priors.Zone;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Notice;
import io.treemass.tables.Problem;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.SheetView;
import io.treemass.tables.Spelling;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a job would read its tables, and all that it would ask about them, found without running it.
 *
 * <p>A reading stops at its first question. So that all are found at once, the likeliest answer is
 * taken for each, and the table is read again. A later question may fall away under another answer.
 *
 * @param problems what is wrong with the options themselves
 */
public record Inspection(List<Reading> tables, List<Problem> problems) {
  private static final int MOST_QUESTIONS = 12;
  private static final int MOST_SPECIES = 2000;

  /**
   * One table.
   *
   * @param option the name of the option that gives its file
   * @param sheet its first rows and its columns, as the options stand
   * @param account which rows are used. This and the notices are empty while there are questions.
   * @param species the names at all its visits, the commonest first
   */
  public record Reading(
      String option,
      Optional<SheetView> sheet,
      List<Problem> questions,
      List<String> account,
      List<Notice> notices,
      List<Match> species,
      List<String> visits,
      List<String> strata) {}

  /**
   * How the world prior knows one name.
   *
   * @param suggestion a known name near it; empty if there is none
   */
  public record Match(String name, long trees, String level, String suggestion) {}

  /** Inspects every table that a call names. */
  public static Inspection of(Invocation call) {
    JobConfig config;
    try {
      config = SavedLayout.applied(call.config().internal()).value();
    } catch (BadInputException e) {
      return new Inspection(List.of(), List.of(e.problem()));
    }
    List<Reading> tables = new ArrayList<>();
    for (Option file : call.command().options()) {
      String key = Invocation.keyOf(file, config).replaceFirst("\\.file$", "");
      if (file.role().equals("file") && config.at(key).has("file")) {
        Reading reading = read(call, file.name(), key);
        // A question about one table also stops the reading of those that go with it.
        List<Problem> earlier = tables.stream().flatMap(each -> each.questions.stream()).toList();
        tables.add(
            new Reading(
                reading.option,
                reading.sheet,
                reading.questions.stream()
                    .filter(
                        question ->
                            earlier.stream().noneMatch(each -> each.text().equals(question.text())))
                    .toList(),
                reading.account,
                reading.notices,
                reading.species,
                reading.visits,
                reading.strata));
      }
    }
    return new Inspection(tables, List.of());
  }

  private static Reading read(Invocation asked, String option, String key) {
    List<Problem> questions = new ArrayList<>();
    Optional<TableTrial> first = Optional.empty();
    Invocation call = asked;
    while (true) {
      TableTrial trial =
          TableTrial.of(
              SavedLayout.applied(call.config().internal()).value(),
              key,
              asked.command().toString());
      first = first.or(() -> Optional.of(trial));
      Optional<Problem> question =
          trial
              .problem()
              .filter(
                  each -> questions.stream().noneMatch(known -> known.text().equals(each.text())));
      question.ifPresent(questions::add);
      List<Remedy> choices = call.resolve(question.map(Problem::choices).orElse(List.of()));
      boolean guess =
          question.filter(each -> each.code() == ProblemCode.NO_COLUMN).isPresent()
              && choices.size() > 1;
      if (choices.isEmpty() || guess || questions.size() == MOST_QUESTIONS) {
        return new Reading(
            option,
            first.orElseThrow().sheet(),
            questions,
            questions.isEmpty() ? trial.account() : List.of(),
            questions.isEmpty() ? trial.notices() : List.of(),
            trial
                .names()
                .map(Inspection::matches)
                .map(Inspection::withOwnSpellings)
                .orElse(List.of()),
            first.orElseThrow().visits(),
            trial.strata());
      }
      call = call.with(choices.get(0));
    }
  }

  /** Returns every open question. A run stops at the first of them. */
  public List<Problem> questions() {
    return Stream.concat(
            problems.stream(), tables.stream().flatMap(table -> table.questions.stream()))
        .toList();
  }

  private static List<Match> matches(TreeTable trees) {
    List<String> names = Taxa.names(trees);
    if (names.isEmpty()) {
      return List.of();
    }
    WorldModel world = WorldModel.of(World.shipped().model(Variable.AGB.key())).orElseThrow();
    List<Lineage> lineages = world.lineages(trees);
    WorldCurves curves = world.curves(Basis.DIAMETER, Zone.TEMPERATE);
    return IntStream.range(0, names.size())
        .filter(i -> !names.get(i).isEmpty())
        .boxed()
        .collect(Collectors.groupingBy(names::get, TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .sorted(Comparator.comparingInt(each -> -each.getValue().size()))
        .limit(MOST_SPECIES)
        .map(
            each -> {
              Lineage lineage = lineages.get(each.getValue().get(0));
              return new Match(
                  each.getKey(),
                  each.getValue().size(),
                  lineage.isUnidentified()
                      ? "unidentified"
                      : curves.curve(lineage).match().toString(),
                  world.suggestion(lineage).orElse(""));
            })
        .toList();
  }

  /**
   * An unknown name is likelier to be a slip for a known one in the same table than for any other.
   */
  private static List<Match> withOwnSpellings(List<Match> matches) {
    List<String> known =
        matches.stream().filter(each -> !isUnknown(each)).map(Match::name).toList();
    return matches.stream()
        .map(
            each ->
                !isUnknown(each)
                    ? each
                    : new Match(
                        each.name,
                        each.trees,
                        each.level,
                        Spelling.nearest(each.name, known).orElse(each.suggestion)))
        .toList();
  }

  private static boolean isUnknown(Match match) {
    return match.level.equals(TaxonCurve.Match.UNKNOWN.toString());
  }
}
