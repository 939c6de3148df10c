package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.jobs.Command;
import io.treemass.jobs.Inspection;
import io.treemass.jobs.Invocation;
import io.treemass.tables.NoticeCode;
import io.treemass.tables.Problem;
import io.treemass.tables.TreeTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("real-data")
class PublicTablesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "global-wood-density.csv,density",
    "nouragues-inventory.csv,d",
    "pantropical-felled-trees.csv,agb",
    "pine-1079.csv,agb",
    "spruce-12.csv,v",
    "spruce-223.csv,h"
  })
  void everyLineIsRead(String name, String column) throws IOException {
    Path file = RealData.file("data/" + name);
    assertEquals(
        Files.readAllLines(file, StandardCharsets.ISO_8859_1).size() - 1,
        TreeTable.read(file).numbers(column).length);
  }

  /**
   * In R, with m = 0.1527 * d^2.4511: the sum of m over the living rows of the visit, and the mean
   * over its plots of m per hectare. For FIA that is m(2.54 * DIA) * TPA_UNADJ / 0.40468564224
   * where STATUSCD == 1, in the plots with any STATUSCD > 0.
   */
  @ParameterizedTest
  @CsvSource({
    "fia-trees.csv, --visit latest, 243613.3222, 239.39138",
    "fia-trees.csv, --visit 2018, 44085.2732, 172.08329",
    "luquillo-censuses.csv, --visit 6 --area 0.04, 7162.6208, 44.76638",
    "cauaxi-inventory.csv, --column area=trans.area:m2, 3625934.7297, 164.81522"
  })
  void uneditedInventoryNeedsOneAnswer(
      String name, String answer, double kilograms, double perHectare, @TempDir Path out) {
    List<Object> command =
        new ArrayList<>(
            List.of(
                "predict",
                "--model",
                "zell-beech-d",
                "--trees",
                RealData.file("data/" + name),
                "--draws",
                100,
                "--no-report",
                "--out",
                out));
    Outcome.of(command.toArray()).expect(2, answer.replace(" --area 0.04", ""));
    command.addAll(List.of(answer.split(" ")));
    Outcome.of(command.toArray()).expect(0);
    assertArrayEquals(
        new double[] {kilograms, perHectare},
        TreeTable.read(out.resolve("totals.csv")).numbers("mean"),
        1e-4);
  }

  /**
   * In R, with m = 0.1527 * d^2.4511. India: the sum of m(girth / pi) over all five columns. Kenya:
   * that of survey 5 where DEAD is not Y. Panama: that of the living, and the mean over sites and
   * plots of m / (pi * radius^2). Pohnpei: the same without Status 2 and 3, and with each plot
   * divided by its number of subplots.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "india-macroplots.txt | | 24054253.5289 |",
        "kenya-surveys.txt | --visit 5;--column count=none;CIRC:cm --column h=HEIGHT:m | 39815.1342"
            + " |",
        "panama-mangroves.csv | | 122742.3089 | 149.69209",
        "pohnpei-mangroves.xlsx | subplot=Subplot;dead=3,2 | 903252.3897 | 614.03601"
      })
  void uneditedInventoryNeedsOneRoundOfAnswers(
      String name, String answers, double kilograms, Double perHectare) {
    Invocation call = counting(RealData.file("data/" + name));
    List<Problem> questions = Inspection.of(call).questions();
    List<String> wanted = answers == null ? List.of() : List.of(answers.split(";", -1));
    assertEquals(wanted.size(), questions.size(), questions.toString());
    for (int i = 0; i < wanted.size(); i++) {
      String flags = wanted.get(i);
      call =
          call.with(
              call.resolve(questions.get(i).choices()).stream()
                  .filter(choice -> choice.toString().endsWith(flags))
                  .findFirst()
                  .orElseThrow());
    }
    assertArrayEquals(
        perHectare == null ? new double[] {kilograms} : new double[] {kilograms, perHectare},
        totals(call),
        1e-3);
  }

  private static Invocation counting(Path trees) {
    return Invocation.of(Command.PREDICT)
        .with("trees", trees.toString())
        .with("model", "zell-beech-d")
        .with("draws", "10")
        .with("no-tree-table", "true");
  }

  private double[] totals(Invocation call) {
    call.job().withoutReport().run().write(folder.resolve("out"));
    return TreeTable.read(folder.resolve("out/totals.csv")).numbers("mean");
  }

  /**
   * The totals in kg are those above. Without the diameter's column there can only be a question.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cauaxi-inventory.csv | d=c7:cm | 3625934.7297",
        "fia-trees.csv | d=c18:in | 243613.3222",
        "india-macroplots.txt | girth=c3:cm | 24054253.5289",
        "kenya-surveys.txt | girth=c14:cm | 39815.1342",
        "luquillo-censuses.csv | d=c25:mm | 7162.6208",
        "panama-mangroves.csv | d=c7:cm | 122742.3089"
      })
  void tableWithoutItsHeadersGivesTheSameTotalOrAQuestion(
      String name, String diameter, double kilograms) throws IOException {
    List<String> lines =
        new ArrayList<>(
            Files.readAllLines(RealData.file("data/" + name), StandardCharsets.ISO_8859_1));
    String between = lines.get(0).contains("\t") ? "\t" : ",";
    lines.set(
        0,
        IntStream.rangeClosed(1, lines.get(0).split(between, -1).length)
            .mapToObj(i -> "c" + i)
            .collect(Collectors.joining(between)));
    Invocation call =
        counting(Files.write(folder.resolve("trees.csv"), lines, StandardCharsets.ISO_8859_1));
    assertFalse(Inspection.of(call).questions().isEmpty());
    Invocation named = call.with("column", diameter);
    if (Inspection.of(named).questions().isEmpty()) {
      // A reading that moves the total by under 2 % is noted, and not asked about.
      boolean noted =
          Inspection.of(named).tables().get(0).notices().stream()
              .anyMatch(each -> each.is(NoticeCode.OTHER_READING));
      assertEquals(kilograms, totals(named)[0], noted ? 0.02 * kilograms : 1e-3);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "nouragues-inventory.csv, d > 0",
    "pantropical-felled-trees.csv, d > 0",
    "pine-1079.csv, d > 0",
    "spruce-223.csv, d > 0",
    "eurasia-felled-trees.xlsx, d > 0",
    "baad-felled-trees.csv, d > 0",
    "baad-felled-trees.csv, d < 5",
    "baad-felled-trees.csv, d > 150"
  })
  void otherTablesRaiseNoQuestion(String name, String where, @TempDir Path out) {
    Outcome.of(
            "predict",
            "--trees",
            RealData.file("data/" + name),
            "--where",
            where,
            "--draws",
            20,
            "--no-report",
            "--no-tree-table",
            "--out",
            out)
        .expect(0);
  }

  @Test
  void theChangeOfTheFiaPlotsIsToldInUnder300Words(@TempDir Path out) {
    Outcome told =
        Outcome.of(
                "predict",
                "--trees",
                RealData.file("data/fia-trees.csv"),
                "--species-list",
                RealData.file("data/fia-species.csv"),
                "--visit",
                "latest",
                "--since",
                "previous",
                "--carbon",
                "--quiet",
                "--no-report",
                "--out",
                out)
            .expect(0, "--absent-plots empty");
    String text = told.out() + told.err();
    assertTrue(text.strip().split("\\s+").length < 300 && text.contains("t CO₂e/ha ±"), text);
  }
}
