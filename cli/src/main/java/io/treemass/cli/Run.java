package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.model.BiomassModel;
import io.treemass.model.Execution;
import io.treemass.model.ModelFile;
import io.treemass.model.ModelSystem;
import io.treemass.model.Progress;
import io.treemass.model.json.JsonText;
import io.treemass.model.json.Setting;
import io.treemass.report.Report;
import io.treemass.report.Table;
import io.treemass.tables.BadInputException;
import io.treemass.tables.CsvOutput;
import io.treemass.tables.TreeTable;
import io.treemass.tables.Words;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One command's run: its config, inputs, messages and result files, and {@code run.json}. */
final class Run implements AutoCloseable {
  private final RunOptions options;
  private final Config config;
  private final String command;
  private final ConsoleProgress progress;
  private final Execution execution;
  private final long start = System.nanoTime();
  private final Map<Path, String> inputs = new LinkedHashMap<>();
  private final List<String> accounts = new ArrayList<>();
  private final List<String> answers = new ArrayList<>();
  private final Map<String, Table> published = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final ObjectNode seconds = JsonText.object();
  private final ObjectNode details = JsonText.object();
  private @Nullable ResultsFolder folder;
  private @Nullable String distrust;

  /** Something to write as text. */
  interface Content {
    void write(Writer out) throws IOException;
  }

  /** Starts a run that reads these top-level keys of the config; any other draws a warning. */
  Run(RunOptions options, Config config, String... keys) {
    this(options, config, List.of(), keys);
  }

  /** As above, with the keys in two lots. */
  Run(RunOptions options, Config config, List<String> sharedKeys, String... keys) {
    this.options = options;
    this.config = config;
    command = options.commandLine().getCommandName();
    progress =
        new ConsoleProgress(
            options.commandLine().getErr(),
            "true".equals(System.getProperty("treemass.terminal")),
            () -> System.nanoTime() / 1e9);
    long seed =
        options.seed != null
            ? options.seed
            : config
                .root()
                .find("seed")
                .map(value -> value.whole(Long.MIN_VALUE, Long.MAX_VALUE))
                .orElse(Execution.DEFAULT_SEED);
    execution = new Execution(seed, options.threads, options.quiet ? Progress.NONE : progress);
    config.override(JsonText.object().put("seed", seed));
    config.file().ifPresent(this::input);
    config.root().entries().keySet().stream()
        .filter(
            key ->
                !List.of(keys).contains(key)
                    && !sharedKeys.contains(key)
                    && !List.of("seed", "$schema", "densities").contains(key))
        .forEach(
            key -> warnings.add("\"" + key + "\" in the config is not used by " + command + "."));
  }

  Config config() {
    return config;
  }

  Execution execution() {
    return execution;
  }

  /** Resolves the path of an input file, and records its hash. */
  Path input(Setting path) {
    return input(config.path(path));
  }

  Path input(Path file) {
    if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
      throw new BadInputException(
          file
              + ": a pipe or a device cannot be read twice, as treemass needs. Save it to a file"
              + " first.");
    }
    inputs.computeIfAbsent(file, Sha256::of);
    return file;
  }

  /** Records how a table was read. */
  void account(TreeTable trees, Collection<String> columns) {
    List<String> lines = trees.account(columns);
    accounts.addAll(lines);
    answer(String.join("\n  ", lines));
  }

  /** Adds a paragraph to what standard output shows when the run has succeeded. */
  void answer(Object text) {
    answers.add(text.toString());
  }

  void warn(List<String> more) {
    warnings.addAll(more);
  }

  /** Marks the results as not to be trusted, for a reason that says what to try. */
  void distrust(String reason) {
    distrust = reason;
  }

  /** Returns further entries of {@code run.json}, to add to. */
  ObjectNode details() {
    return details;
  }

  void took(String phase, double duration) {
    seconds.put(phase, seconds.path(phase).asDouble() + duration);
  }

  <T> T timed(String phase, Supplier<T> work) {
    long before = System.nanoTime();
    T result = work.get();
    took(phase, (System.nanoTime() - before) / 1e9);
    return result;
  }

  /** Claims the results folder, so that a long calculation does not end in a refusal to write. */
  ResultsFolder folder() {
    if (folder == null) {
      folder =
          ResultsFolder.open(
              options.out != null ? options.out : Path.of("results", config.name().orElse(command)),
              inputs.keySet());
    }
    return folder;
  }

  void write(String name, Content content) {
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(folder().create(name), StandardCharsets.UTF_8), 1 << 16)) {
      content.write(out);
    } catch (IOException e) {
      throw folder().failure(e);
    } catch (UncheckedIOException e) {
      throw folder().failure(Objects.requireNonNull(e.getCause()));
    }
  }

  void writeModel(String name, BiomassModel model) {
    writeModel(name, ModelSystem.of(model));
  }

  /** Writes a table as CSV, unrounded. */
  void writeCsv(String name, Table table) {
    writeCsv(name, table.header(), csv -> table.values().forEach(csv::row));
  }

  /** Writes a table as CSV, shows it, and adds it to the report under a heading. */
  void publish(String name, String heading, Table table) {
    writeCsv(name, table);
    answer(table);
    published.put(heading, table);
  }

  void writeModel(String name, ModelSystem model) {
    write(name, out -> JsonText.write(ModelFile.json(model), out));
  }

  void writeCsv(String name, List<String> header, Consumer<CsvOutput> rows) {
    write(
        name,
        out -> {
          try (CsvOutput csv = CsvOutput.of(out, header)) {
            rows.accept(csv);
          }
        });
  }

  /** Writes the report, unless it was declined: verdict, answer, warnings, evidence, data. */
  void report(String title, String verdict, Consumer<Report> answer, Consumer<Report> evidence) {
    if (options.noReport) {
      return;
    }
    Report.Trust trust =
        distrust != null
            ? Report.Trust.BAD
            : warnings.isEmpty() ? Report.Trust.GOOD : Report.Trust.CAUTION;
    String caution =
        warnings.isEmpty()
            ? ""
            : " Read the " + Words.count(warnings.size(), "warning") + " below.";
    Report report =
        Report.of(
            title + config.name().map(name -> ": " + name).orElse(""),
            trust,
            Objects.requireNonNullElse(distrust, verdict) + caution);
    boolean drawn =
        timed(
            "report",
            () -> {
              published.forEach((heading, table) -> report.heading(heading).table(table));
              answer.accept(report);
              report.list("Warnings", List.copyOf(warnings));
              evidence.accept(report);
              report
                  .list("The data", accounts)
                  .paragraph(
                      "Made by treemass "
                          + Main.version()
                          + " with seed "
                          + execution.seed()
                          + ".");
              return report.write(folder()::write, execution);
            });
    warn(drawn ? List.of() : List.of(Report.NO_FONTS));
  }

  /** Publishes the results, shows the answer and the warnings, and returns the exit status. */
  int finish() {
    Optional.ofNullable(distrust).ifPresent(warnings::add);
    took("total", (System.nanoTime() - start) / 1e9);
    ObjectNode record =
        JsonText.object()
            .put("version", Main.version())
            .put("command", command)
            .put("seed", execution.seed())
            .put("threads", execution.threads())
            .put("trusted", distrust == null);
    record.set("config", config.root().json());
    ArrayNode hashes = record.putArray("inputs");
    inputs.forEach(
        (file, hash) -> hashes.addObject().put("file", file.toString()).put("sha256", hash));
    record.set("data", JsonText.array(accounts));
    record.setAll(details);
    record.set("warnings", JsonText.array(warnings));
    record.set("seconds", seconds);
    record.set(ResultsFolder.OUTPUTS, JsonText.array(folder().outputs()));
    write(ResultsFolder.RECORD, out -> JsonText.write(record, out));
    folder().publish();
    progress.clear();
    PrintWriter out = options.commandLine().getOut();
    answers.forEach(text -> out.println(text + "\n"));
    out.println(
        "Results are in "
            + folder().path()
            + (options.noReport ? "" : "; open report.html first."));
    out.flush();
    warnings.forEach(warning -> options.commandLine().getErr().println("Warning: " + warning));
    return distrust == null ? Main.DONE : Main.UNTRUSTED;
  }

  @Override
  public void close() {
    progress.clear();
    if (folder != null) {
      folder.close();
    }
  }
}
