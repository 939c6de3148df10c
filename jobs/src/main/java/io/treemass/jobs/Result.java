package io.treemass.jobs;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.internal.commands.Task;
import io.treemass.jobs.internal.folder.ResultsFolder;
import io.treemass.jobs.internal.options.JobConfig;
import io.treemass.jobs.internal.results.Brief;
import io.treemass.jobs.internal.results.Build;
import io.treemass.jobs.internal.results.Finding;
import io.treemass.jobs.internal.results.Findings;
import io.treemass.jobs.internal.results.Phase;
import io.treemass.jobs.internal.results.ResultReport;
import io.treemass.jobs.internal.results.Stopwatch;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.NoticeJson;
import io.treemass.prediction.InventoryPrediction;
import io.treemass.report.Report;
import io.treemass.tables.Interruption;
import io.treemass.tables.Notice;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Remedy;
import io.treemass.tables.Words;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;

/** What a {@link Job} gives: models, tables, notices, trust and a report. Immutable. */
public final class Result {
  private final Task task;
  private final JobConfig given;
  private final Execution execution;
  private final Findings findings;
  private final boolean withReport;

  Result(Task task, JobConfig given, Execution execution, Findings findings, boolean withReport) {
    this.task = task;
    this.given = given;
    this.execution = execution;
    this.findings = findings;
    this.withReport = withReport;
  }

  /** Returns the models that the job made, by the names of their files. */
  public Map<String, ModelSystem> models() {
    Map<String, ModelSystem> models = new LinkedHashMap<>();
    findings.of(Finding.Model.class).forEach(each -> models.put(each.file(), each.system()));
    return models;
  }

  /** Returns the model, if the job made exactly one. */
  public Optional<ModelSystem> model() {
    return Optional.ofNullable(models().get(JobConfig.MODEL_FILE));
  }

  /** Returns the tables, by the names of their files. */
  public Map<String, ResultTable> tables() {
    Map<String, ResultTable> tables = new LinkedHashMap<>();
    findings
        .of(Finding.Rows.class)
        .forEach(each -> tables.put(each.table().file(), new ResultTable(each.table())));
    return tables;
  }

  /**
   * Returns one table, such as {@code totals.csv}.
   *
   * @throws NoSuchElementException if the job made none of that name
   */
  public ResultTable table(String file) {
    ResultTable table = tables().get(file);
    if (table == null) {
      throw new NoSuchElementException("no table " + file + " among " + tables().keySet());
    }
    return table;
  }

  /** Returns the plots and totals, if the job predicted any trees. */
  public Optional<InventoryPrediction> prediction() {
    return findings.of(Finding.Sums.class).map(Finding.Sums::prediction).findFirst();
  }

  /** Returns everything that the user should know. A program should show it. */
  public List<Notice> notices() {
    return findings.notices();
  }

  /** Returns the texts of the warnings among the {@link #notices}. */
  public List<String> warnings() {
    return Notice.warnings(notices());
  }

  /** Returns BAD if the results must not be used, and CAUTION if there is any warning. */
  public Report.Trust trust() {
    return distrust().isPresent()
        ? Report.Trust.BAD
        : warnings().isEmpty() ? Report.Trust.GOOD : Report.Trust.CAUTION;
  }

  private Optional<String> distrust() {
    return notices().stream()
        .filter(notice -> notice.severity() == Notice.Severity.UNTRUSTED)
        .map(Notice::text)
        .findFirst();
  }

  /** Returns how the input was read, the answer, and what most limits it, in a few paragraphs. */
  public List<String> brief() {
    return Brief.paragraphs(findings);
  }

  /** Returns the notices that go with the {@link #brief}, with repeats folded if there are many. */
  public List<Notice> briefNotices() {
    return Brief.notices(notices());
  }

  /**
   * Returns every table and assumption in full, as the command line prints them when it is verbose.
   */
  public List<String> summary() {
    return findings.of(Finding.Said.class).map(Finding.Said::text).distinct().toList();
  }

  /** Returns the config with the job's defaults and choices written out. */
  public Config config() {
    return new Config(resolved());
  }

  private JobConfig resolved() {
    JobConfig config = given;
    for (Finding.Resolved each : findings.of(Finding.Resolved.class).toList()) {
      config = each.change().apply(config);
    }
    return config;
  }

  /** Whether the job has a {@link #report}. */
  public boolean hasReport() {
    return withReport;
  }

  /** Builds the report. Its figures are drawn when it is written. */
  public Optional<Report> report() {
    return findings
        .of(Finding.Verdict.class)
        .filter(unused -> withReport)
        .findFirst()
        .map(
            verdict ->
                ResultReport.of(
                    resolved(), findings, verdict, trust(), distrust(), execution.seed()));
  }

  private List<String> accounts() {
    return findings.of(Finding.Account.class).flatMap(each -> each.lines().stream()).toList();
  }

  /**
   * Writes all files into a folder, where they appear together or not at all. Only an earlier run's
   * results are replaced.
   *
   * @return this result, with a notice added if the figures could not be drawn
   */
  public Result write(Path folder) {
    try (ResultsFolder results = ResultsFolder.open(folder)) {
      results.protect(findings.inputs());
      results.prepareFor(task.modelFiles());

      return publish(results);
    }
  }

  /** Writes the files that the folder does not have yet, and puts all in place. */
  Result publish(ResultsFolder folder) {
    Findings more =
        Stopwatch.run(execution.progress(), () -> Phase.WRITING.timed(() -> writeFiles(folder)));
    Result written =
        new Result(task, given, execution, new Findings().add(findings).add(more), withReport);
    ObjectNode record = written.record(folder.outputs());
    folder.write(ResultsFolder.RECORD, out -> JsonText.write(record, out));
    Interruption.check();
    folder.publish();
    return written;
  }

  private Findings writeFiles(ResultsFolder folder) {
    models()
        .forEach(
            (file, system) ->
                folder.write(file, out -> JsonText.write(ModelFile.json(system), out)));
    tables().values().stream()
        .filter(table -> !folder.has(table.file()))
        .forEach(table -> folder.write(table.file(), table::writeCsv));
    findings.of(Finding.Text.class).forEach(each -> folder.write(each.file(), each.content()));
    findings
        .of(Finding.EditableConfig.class)
        .forEach(
            each -> folder.write(each.file(), out -> JsonText.write(resolved().portable(), out)));
    Findings more = new Findings();
    if (withReport) {
      Phase.REPORT
          .timed(() -> report().orElseThrow().draw(folder::write, execution))
          .forEach(more::notice);
    }
    List<String> others =
        folder.otherInputs(findings.of(Finding.Input.class).map(Finding.Input::sha256).toList());
    if (!others.isEmpty()) {
      more.note(
          NoticeCode.RESULTS_REPLACED.of(
              "These results replace earlier ones that came from other inputs: "
                  + Words.list(others, 3)
                  + ".",
              Remedy.toFillIn("Choose another folder to keep both", "out", "DIR")));
    }
    return more;
  }

  private ObjectNode record(List<String> outputs) {
    ObjectNode record =
        JsonText.object()
            .put("version", Build.version())
            .put("commit", Build.commit().orElse(null))
            .put("command", task.command())
            .put("seed", execution.seed())
            .put("threads", execution.threads())
            .put("trusted", distrust().isEmpty());
    record.set("config", resolved().root().json());
    ArrayNode inputs = record.putArray("inputs");
    findings
        .of(Finding.Input.class)
        .distinct()
        .forEach(
            each ->
                inputs
                    .addObject()
                    .put("file", given.shown(each.file()))
                    .put("sha256", each.sha256()));
    record.set("data", JsonText.array(accounts()));
    findings.of(Finding.Details.class).forEach(each -> record.setAll(each.entries()));
    record.set("warnings", JsonText.array(warnings()));
    record.set("notices", NoticeJson.write(notices()));
    ObjectNode seconds = record.putObject("seconds");
    findings
        .of(Finding.Took.class)
        .forEach(
            each ->
                seconds.put(each.phase(), seconds.path(each.phase()).asDouble() + each.seconds()));
    return record.set(ResultsFolder.OUTPUTS, JsonText.array(outputs));
  }
}
