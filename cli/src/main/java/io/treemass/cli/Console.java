package io.treemass.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.Invocation;
import io.treemass.jobs.Messages;
import io.treemass.jobs.Result;
import io.treemass.jobs.options.Option;
import io.treemass.jobs.options.ValueType;
import io.treemass.model.json.JsonText;
import io.treemass.tables.Notice;
import io.treemass.tables.Problem;
import io.treemass.tables.ProblemCode;
import io.treemass.tables.Remedy;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints what a call has to say, with its remedies as flags. */
record Console(Invocation call, PrintWriter out, PrintWriter err) {
  boolean isOn(String name) {
    return call.values(name).contains("true");
  }

  Messages messages() {
    return Messages.of(call, Option::name);
  }

  /** Returns remedies one to a line, each beginning with its flags. */
  String flags(List<Remedy> remedies) {
    return Remedy.lines(
        call.resolve(remedies),
        value ->
            call.command().option(value.option()).type() == ValueType.SWITCH
                ? "--" + value.option()
                : value.toString());
  }

  String text(Problem problem) {
    return call.explain(problem, Option::flag) + flags(problem.remedies());
  }

  /** Returns the exit status. */
  int refuse(Problem problem) {
    if (isOn("json")) {
      out.print(JsonText.text(JsonText.object().set("problem", messages().json(problem))));
    }
    err.println("Error: " + text(problem));
    if (problem.code() == ProblemCode.MISSING_OPTION
        && call.base().root().entries().isEmpty()
        && call.subjectOf(problem)
            .filter(
                option -> !option.isRare() && !call.command().leastFlags().contains(option.flag()))
            .isEmpty()) {
      err.println(
          call.command().toString().replace('-', ' ')
              + " needs a config, or "
              + call.command().leastFlags()
              + ".");
    }
    return Main.BAD_INPUT;
  }

  void show(Result result, Path folder) {
    if (isOn("json")) {
      ObjectNode json = JsonText.object().put("folder", folder.toString());
      json.set("brief", JsonText.array(result.brief()));
      json.set("summary", JsonText.array(result.summary()));
      out.print(JsonText.text(json.set("notices", messages().json(result.notices()))));
      return;
    }
    boolean verbose = isOn("verbose");
    List<Notice> shown = verbose ? result.notices() : result.briefNotices();
    List<Notice> notes =
        shown.stream().filter(notice -> notice.severity() == Notice.Severity.NOTE).toList();
    if (shown.stream().anyMatch(notice -> notice.severity() == Notice.Severity.UNTRUSTED)) {
      err.println("Do not use the results below. The reason follows them.\n");
      err.flush();
    }
    for (String paragraph :
        verbose
            ? result.summary()
            : Stream.concat(result.brief().stream(), notes.stream().map(Notice::text))
                .distinct()
                .toList()) {
      out.println(
          paragraph
              + notes.stream()
                  .filter(note -> paragraph.contains(note.text()))
                  .map(note -> flags(note.remedies()))
                  .distinct()
                  .collect(Collectors.joining())
              + "\n");
    }
    out.println(
        "Results are in " + folder + (result.hasReport() ? "; open report.html first." : ""));
    out.flush();
    Notice.byWeight(shown)
        .forEach(
            (heading, warnings) -> {
              err.println("\n" + heading);
              warnings.forEach(
                  warning -> err.println("Warning: " + warning.text() + flags(warning.remedies())));
            });
    if (!shown.containsAll(result.notices())) {
      err.println("\n--verbose gives all assumptions and warnings in full.");
    }
  }
}
