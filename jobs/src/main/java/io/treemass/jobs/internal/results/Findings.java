package io.treemass.jobs.internal.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.jobs.internal.folder.ResultsFolder;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.report.Report;
import io.treemass.report.Table;
import io.treemass.tables.Notice;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What one step has to report, in order. Each step fills its own and returns it, and its caller
 * adds that to its own, so no step sees or changes another's.
 */
public final class Findings {
  private final List<Finding> all = new ArrayList<>();

  public Findings add(Finding finding) {
    all.add(finding);
    return this;
  }

  public Findings add(Findings step) {
    all.addAll(step.all);
    return this;
  }

  /** Adds a step's findings, and returns its value. */
  public <T> T take(Reported<T> step) {
    add(step.findings());
    return step.value();
  }

  /** Ends a step that has a value. */
  public <T> Reported<T> with(T value) {
    return new Reported<>(value, this);
  }

  /** Returns the findings of one kind. */
  public <T extends Finding> Stream<T> of(Class<T> kind) {
    return all.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** Returns the findings that are not of one kind. */
  public Findings without(Class<? extends Finding> kind) {
    Findings others = new Findings();
    all.stream().filter(each -> !kind.isInstance(each)).forEach(others::add);
    return others;
  }

  public Findings say(Object text) {
    return add(new Finding.Said(text.toString()));
  }

  /** Says how some input was understood, also in the short summary. */
  public Findings understood(String text) {
    return say(text).add(new Finding.Stressed(text, true));
  }

  /** Says something after the answer, such as what most limits it, also in the short summary. */
  public Findings stress(String text) {
    return say(text).add(new Finding.Stressed(text, false));
  }

  public Findings notice(Notice notice) {
    return add(new Finding.Noticed(notice));
  }

  public Findings notices(Collection<Notice> notices) {
    notices.forEach(this::notice);
    return this;
  }

  public List<Notice> notices() {
    return of(Finding.Noticed.class).map(Finding.Noticed::notice).distinct().toList();
  }

  /** Adds a notice that the summary states too. */
  public Findings note(Notice notice) {
    return notice(notice).say(notice.text());
  }

  /** Records how a table was read. */
  public Findings account(TreeTable trees, Collection<String> columns) {
    List<String> lines = trees.account(columns);
    return add(new Finding.Account(lines, trees.accountOf(columns)))
        .say(String.join("\n  ", lines));
  }

  /** Records that a file is read, and returns it. */
  public Path input(Path file) {
    TextFile.requireRegular(file);
    add(new Finding.Input(file, Sha256.of(file)));
    return file;
  }

  public List<Path> inputs() {
    return of(Finding.Input.class).map(Finding.Input::file).distinct().toList();
  }

  public Findings resolve(UnaryOperator<JobConfig> change) {
    return add(new Finding.Resolved(change));
  }

  public Findings model(String file, ModelSystem system) {
    return add(new Finding.Model(file, system));
  }

  public Findings table(CsvTable table) {
    return add(new Finding.Rows(table));
  }

  public Findings table(String file, Table table) {
    return table(CsvTable.of(file, table));
  }

  /** Adds a table as a file, to the summary, and to the report under a heading. */
  public Findings show(String file, String heading, Table table) {
    return table(file, table).say(table).answer(report -> report.heading(heading).table(table));
  }

  public Findings json(String file, JsonNode content) {
    return add(new Finding.Text(file, out -> JsonText.write(content, out)));
  }

  public Findings verdict(String title, String text) {
    return add(new Finding.Verdict(title, text));
  }

  public Findings lead(String text) {
    return text.isEmpty() ? this : add(new Finding.Lead(text));
  }

  public Findings answer(Consumer<Report> section) {
    return add(new Finding.Answer(section));
  }

  public Findings evidence(Consumer<Report> section) {
    return add(new Finding.Evidence(section));
  }

  /**
   * Runs each table of trees, into a folder if there is one, and puts its findings in its place.
   */
  public Findings streamed(Optional<ResultsFolder> folder) {
    Findings whole = new Findings();
    for (Finding finding : all) {
      if (finding instanceof Finding.Streamed streamed) {
        whole.add(streamed.run().apply(folder));
      } else {
        whole.add(finding);
      }
    }
    return whole;
  }
}
