package io.treemass.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.treemass.jobs.EquationPreview;
import io.treemass.jobs.Job;
import io.treemass.jobs.TablePreview;
import io.treemass.model.json.JsonText;
import io.treemass.priors.Library;
import io.treemass.priors.RootRatio;
import io.treemass.tables.BadInputException;
import io.treemass.tables.Question;
import io.treemass.tables.SheetView;
import io.treemass.tables.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** What the page is told, as JSON. */
final class Replies {
  private Replies() {}

  /** Returns the lists that the page's controls offer, and its limits. */
  static ObjectNode choices(Limits limits) {
    ObjectNode reply =
        JsonText.object()
            .put("version", Job.version())
            .put("fileBytes", limits.fileBytes())
            .put("running", limits.running());
    ArrayNode meanings = reply.putArray("meanings");
    SheetView.meanings()
        .forEach(
            each ->
                meanings
                    .addObject()
                    .put("name", each.name())
                    .put("words", each.words())
                    .set("units", JsonText.array(each.units())));
    ArrayNode models = reply.putArray("models");
    Library.names("model")
        .forEach(
            (name, description) ->
                models.addObject().put("name", name).put("description", description));
    return reply.set("roots", JsonText.array(RootRatio.names()));
  }

  static ObjectNode table(TablePreview preview, Workspace workspace) {
    ObjectNode reply = JsonText.object();
    preview
        .sheet()
        .ifPresent(
            sheet -> {
              ArrayNode headings = reply.put("size", sheet.size()).putArray("headings");
              sheet
                  .headings()
                  .forEach(
                      each ->
                          headings
                              .addObject()
                              .put("header", each.header())
                              .put("name", each.name())
                              .put("unit", each.unit())
                              .put("assumed", each.assumed()));
              ArrayNode rows = reply.putArray("rows");
              sheet.rows().forEach(row -> rows.add(JsonText.array(row)));
            });
    preview.problem().ifPresent(question -> reply.set("problem", question(question, workspace)));
    ArrayNode species = reply.putArray("species");
    preview
        .species()
        .forEach(
            each ->
                species
                    .addObject()
                    .put("name", each.name())
                    .put("trees", each.trees())
                    .put("level", each.level())
                    .put("suggestion", each.suggestion()));
    reply.set("strata", JsonText.array(preview.strata()));
    return reply.set(
        "remarks", JsonText.array(preview.remarks().stream().map(workspace::plain).toList()));
  }

  static ObjectNode equation(EquationPreview preview) {
    return JsonText.object()
        .put("svg", preview.svg())
        .set("reading", JsonText.array(preview.reading()));
  }

  static ObjectNode problem(Throwable cause, Workspace workspace) {
    Question question =
        cause instanceof BadInputException
            ? Question.of(String.valueOf(cause.getMessage()))
            : new Question(
                cause instanceof Refusal
                    ? String.valueOf(cause.getMessage())
                    : cause instanceof OutOfMemoryError
                        ? "This needs more memory than the program has. Use fewer rows, or a larger"
                            + " machine."
                        : cause instanceof IOException || cause instanceof UncheckedIOException
                            ? "A temporary file could not be written or read: " + cause.getMessage()
                            : "This is a bug in treemass, not a mistake of yours. Please report it:"
                                + " "
                                + cause
                                + " at "
                                + Words.list(List.of(cause.getStackTrace()), 3),
                List.of());
    return JsonText.object().set("problem", question(question, workspace));
  }

  private static ObjectNode question(Question question, Workspace workspace) {
    ObjectNode reply =
        JsonText.object()
            .put(
                "text",
                workspace
                    .plain(question.text())
                    .replaceFirst("^the config(, line \\d+)?(, key [^:]*)?: ", ""));
    ArrayNode choices = reply.putArray("choices");
    question
        .choices()
        .forEach(
            each ->
                choices
                    .addObject()
                    .put("label", each.label())
                    .put("key", each.key())
                    .put("value", each.value()));
    return reply;
  }
}
