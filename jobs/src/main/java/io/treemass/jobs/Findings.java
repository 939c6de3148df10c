package io.treemass.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.report.Report;
import io.treemass.report.Table;
import io.treemass.tables.Interruption;
import io.treemass.tables.Notice;
import io.treemass.tables.TextFile;
import io.treemass.tables.TreeTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What one step has to report, in order. Each step fills its own and returns it, and its caller
 * adds that to its own, so no step sees or changes another's.
 */
final class Findings {
  private final List<Finding> all = new ArrayList<>();

  Findings add(Finding finding) {
    all.add(finding);
    return this;
  }

  Findings add(Findings step) {
    all.addAll(step.all);
    return this;
  }

  /** Adds a step's findings, and returns its value. */
  <T> T take(Found<T> step) {
    add(step.findings());
    return step.value();
  }

  /** Ends a step that has a value. */
  <T> Found<T> with(T value) {
    return new Found<>(value, this);
  }

  /** Returns the findings of one kind. */
  <T extends Finding> Stream<T> of(Class<T> kind) {
    return all.stream().filter(kind::isInstance).map(kind::cast);
  }

  Findings say(Object text) {
    return add(new Finding.Said(text.toString()));
  }

  Findings notice(Notice notice) {
    return add(new Finding.Noticed(notice));
  }

  Findings notices(Collection<Notice> notices) {
    notices.forEach(this::notice);
    return this;
  }

  List<Notice> notices() {
    return of(Finding.Noticed.class).map(Finding.Noticed::notice).distinct().toList();
  }

  /** Adds a notice that the summary states too. */
  Findings note(Notice notice) {
    return notice(notice).say(notice.text());
  }

  /** Records how a table was read. */
  Findings account(TreeTable trees, Collection<String> columns) {
    List<String> lines = trees.account(columns);
    return add(new Finding.Account(lines)).say(String.join("\n  ", lines));
  }

  /** Records that a file is read, and returns it. */
  Path input(Path file) {
    TextFile.requireRegular(file);
    add(new Finding.Input(file, Sha256.of(file)));
    return file;
  }

  List<Path> inputs() {
    return of(Finding.Input.class).map(Finding.Input::file).distinct().toList();
  }

  Findings resolve(UnaryOperator<Config> change) {
    return add(new Finding.Resolved(change));
  }

  Findings took(String phase, double seconds) {
    return add(new Finding.Took(phase, seconds));
  }

  <T> T timed(String phase, Supplier<T> work) {
    Interruption.check();
    long before = System.nanoTime();
    T result = work.get();
    took(phase, (System.nanoTime() - before) / 1e9);
    return result;
  }

  Findings model(String file, ModelSystem system) {
    return add(new Finding.Model(file, system));
  }

  Findings table(ResultTable table) {
    return add(new Finding.Rows(table));
  }

  Findings table(String file, Table table) {
    return table(ResultTable.of(file, table));
  }

  /** Adds a table as a file, to the summary, and to the report under a heading. */
  Findings show(String file, String heading, Table table) {
    return table(file, table).say(table).answer(report -> report.heading(heading).table(table));
  }

  Findings json(String file, JsonNode content) {
    return add(new Finding.Text(file, out -> JsonText.write(content, out)));
  }

  Findings verdict(String title, String text) {
    return add(new Finding.Verdict(title, text));
  }

  Findings lead(String text) {
    return text.isEmpty() ? this : add(new Finding.Lead(text));
  }

  Findings answer(Consumer<Report> section) {
    return add(new Finding.Answer(section));
  }

  Findings evidence(Consumer<Report> section) {
    return add(new Finding.Evidence(section));
  }

  /**
   * Runs each table of trees, into a folder if there is one, and puts its findings in its place.
   */
  Findings streamed(Optional<ResultsFolder> folder) {
    Findings whole = new Findings();
    for (Finding finding : all) {
      if (finding instanceof Finding.Streamed streamed) {
        whole.add(streamed.trees().run(folder));
      } else {
        whole.add(finding);
      }
    }
    return whole;
  }
}
