package io.treemass.web;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.json.Setting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each test starts a server of its own, and speaks plain HTTP to it so that it can set any header.
 */
class PageTest {
  private static final String TREES = "d,species\n20,Picea abies\n30,Picea abies\n";

  private static final Duration PATIENCE = Duration.ofSeconds(3);

  @TempDir Path folder;
  private Page page;

  private record Reply(int status, String body) {
    Setting json() {
      return Setting.parse(body, "the reply");
    }
  }

  @BeforeEach
  void start() {
    page = Page.start(0, folder, new Limits(Limits.MB, 2 * Limits.MB, 1, 2, PATIENCE));
  }

  @AfterEach
  void stop() {
    page.close();
  }

  private String host() {
    return "Host: " + page.address().getAuthority();
  }

  private Reply send(String line, String headers, String body) throws IOException {
    try (Socket socket = new Socket(page.address().getHost(), page.address().getPort())) {
      socket
          .getOutputStream()
          .write(
              (line + " HTTP/1.0\r\n" + headers + "\r\n\r\n" + body)
                  .getBytes(StandardCharsets.UTF_8));
      socket.shutdownOutput();
      String reply = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Reply(
          Integer.parseInt(reply.substring(9, 12)), reply.substring(reply.indexOf("\r\n\r\n") + 4));
    }
  }

  private Reply ask(String line, String body) throws IOException {
    return send(
        line + (line.contains("?") ? "&" : "?") + page.address().getQuery(),
        host() + "\r\nContent-Length: " + body.getBytes(StandardCharsets.UTF_8).length,
        body);
  }

  private Setting await(Reply started, Predicate<Setting> until) throws Exception {
    assertEquals(200, started.status, started.body);
    Setting job = started.json();
    while (!until.test(job)) {
      Thread.sleep(10);
      job = ask("GET /api/jobs/" + job.get("id").count(0), "").json();
    }
    return job;
  }

  private Setting run(String command, String config) throws Exception {
    return await(
        ask("POST /api/jobs?command=" + command, config),
        job -> !job.get("state").text().equals("running"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /",
        "GET /page.js",
        "GET /api/choices",
        "POST /api/uploads",
        "POST /api/jobs",
        "GET /api/jobs/1/zip",
        "GET /nowhere"
      })
  void everyRequestNeedsTheToken(String line) throws IOException {
    assertEquals(403, send(line, host(), "").status);
    assertEquals(403, send(line + "?token=" + "0".repeat(48), host(), "").status);
  }

  @Test
  void foreignHostsAndOriginsAreRefused() throws IOException {
    String line = "GET /?" + page.address().getQuery();
    assertEquals(
        200, send(line, host() + "\r\nOrigin: http://" + page.address().getAuthority(), "").status);
    for (String headers :
        List.of(
            "Host: other.invalid:" + page.address().getPort(),
            "Accept: */*",
            host() + "\r\nOrigin: http://other.invalid",
            host() + "\r\nOrigin: null",
            host() + "\r\nOrigin: http://127.0.0.1:1")) {
      assertEquals(403, send(line, headers, "").status, headers);
    }
  }

  @Test
  void jobsReadOnlyUploadsAndTheLibrary() throws Exception {
    String outside =
        Files.writeString(folder.resolve("outside.csv"), TREES).toString().replace('\\', '/');
    ask("POST /api/uploads?name=trees.csv", TREES);
    assertEquals(
        "done",
        run(
                "predict",
                "{\"predict\": {\"trees\": {\"file\": \"trees.csv\"}, \"models\":"
                    + " \"zell-spruce-d\", \"draws\": 20}}")
            .get("state")
            .text());
    String own = "\"trees\": {\"file\": \"trees.csv\"}";
    for (String path : List.of(outside, "../../outside.csv", "..\\\\..\\\\outside.csv", "..")) {
      for (String config :
          List.of(
              "\"trees\": {\"file\": \"@\"}",
              "\"trees\": {\"file\": \"trees.csv\", \"species_list\": \"@\"}",
              "\"trees\": {\"file\": \"trees.csv\", \"layout\": \"@\"}",
              own + ", \"densities\": \"@\"",
              own + ", \"site_errors\": \"@\"",
              own + ", \"predict\": {\"models\": \"@\"}",
              own + ", \"predict\": {\"roots\": \"@\"}",
              own + ", \"predict\": {\"plots\": {\"file\": \"@\"}}")) {
        assertTrue(
            run("predict", "{" + config.replace("@", path) + "}")
                .get("problem")
                .get("text")
                .text()
                .contains("only uploaded files"),
            config + path);
      }
      assertTrue(
          ask("POST /api/inspect?command=predict", "{\"trees\": {\"file\": \"" + path + "\"}}")
              .body
              .contains("only uploaded files"));
    }
    assertEquals(404, ask("GET /../Page.class", "").status);
    assertEquals(400, ask("POST /api/examples?name=../quickstart.json", "").status);
  }

  @Test
  void uploadsKeepToTheirFolderAndTheirLimits() throws IOException {
    assertEquals(
        "x.csv", ask("POST /api/uploads?name=..%2F..%2Fx.csv", TREES).json().get("file").text());
    assertEquals(
        "x-2.csv",
        ask("POST /api/uploads?name=x.csv", TREES + "40,Picea abies\n").json().get("file").text());
    assertEquals("world.csv", ask("POST /api/uploads?name=world", TREES).json().get("file").text());
    Reply large =
        send(
            "POST /api/uploads?" + page.address().getQuery(),
            host() + "\r\nContent-Length: " + (Limits.MB + 1),
            "");
    assertTrue(large.status == 413 && large.body.contains("up to 1 MB"), large.body);
    try (Workspace workspace = new Workspace(folder, new Limits(10, 15, 1, 1, PATIENCE))) {
      assertThrows(
          Refusal.class, () -> workspace.store("a", new ByteArrayInputStream(new byte[11])));
      workspace.store("a", new ByteArrayInputStream(new byte[10]));
      assertTrue(
          assertThrows(
                  Refusal.class, () -> workspace.store("b", new ByteArrayInputStream(new byte[6])))
              .getMessage()
              .contains("in all"));
    }
  }

  @Test
  void cancellingEndsEveryThreadOfTheJobAndMakesRoom() throws Exception {
    ask(
        "POST /api/uploads?name=many.csv",
        "d\n"
            + IntStream.range(0, 50_000)
                .mapToObj(i -> 10 + i / 1000.0 + "\n")
                .collect(Collectors.joining()));
    String config =
        "{\"trees\": {\"file\": \"many.csv\", \"decimal\": \".\"}, \"predict\": {\"draws\": 100000,"
            + " \"models\": \"zell-spruce-d\"}}";
    Setting job =
        await(
            ask("POST /api/jobs?command=predict", config),
            each -> isSimulating() || !each.get("state").text().equals("running"));
    assertEquals(429, ask("POST /api/jobs?command=predict", config).status, job.json().toString());
    assertEquals(
        "cancelled",
        await(
                ask("POST /api/jobs/1/cancel", ""),
                each -> !each.get("state").text().equals("running") && !isSimulating())
            .get("state")
            .text());
    assertEquals(404, ask("GET /api/jobs/1/zip", "").status);
    assertEquals("failed", run("predict", "{}").get("state").text());
  }

  private static boolean isSimulating() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Stream::of)
        .anyMatch(frame -> frame.getClassName().endsWith("PlotSimulator"));
  }

  @Test
  void temporaryFilesAreRemoved() throws IOException {
    ask("POST /api/uploads?name=trees.csv", TREES);
    page.close();
    Files.createDirectories(folder.resolve("treemass-page-999999999-killed/uploads"));
    Page.start(0, folder, Limits.USUAL).close();
    try (Stream<Path> left = Files.list(folder)) {
      assertEquals(List.of(), left.toList());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          plot,dbh;1,310;1,420;2,250;2,380 | 'dbh' is the diameter in mm
          plot,year,d;1,2015,20;1,2020,22 | Take the visit 2015
          dbh,diameter;20,21 | 'diameter' is the diameter
          d,status;20,1;30,2 | Only '1' is living
          plot,d,n;1,20,3;1,30,2 | 'n' is the number of trees in the row
          """)
  void questionsComeAsChoices(String table, String choice) throws IOException {
    ask("POST /api/uploads?name=t.csv", table.replace(';', '\n'));
    Setting problem =
        ask("POST /api/inspect?command=predict", "{\"options\": {\"trees\": [\"t.csv\"]}}")
            .json()
            .get("questions")
            .list()
            .get(0);
    assertTrue(
        problem.get("choices").list().stream()
            .anyMatch(each -> each.get("label").text().split(": ", -1)[0].equals(choice)),
        problem.json().toString());
    assertTrue(
        problem.get("text").text().matches("t\\.csv: (?!.*(--|config)).*"),
        problem.get("text").text());
  }

  @Test
  void headIsGetWithoutItsBody() throws IOException {
    assertEquals(new Reply(200, ""), ask("HEAD /", ""));
    assertEquals(new Reply(404, ""), ask("HEAD /nowhere", ""));
    assertEquals(403, send("HEAD /", host(), "").status);
  }

  /** The limit on a read only keeps a failure from hanging. */
  @Test
  void stalledRequestsBlockNoOtherAndAreEnded() throws IOException {
    String upload =
        "POST /api/uploads?name=t.csv&" + page.address().getQuery() + " HTTP/1.1\r\n" + host();
    List<Socket> stalled = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Socket socket = new Socket(page.address().getHost(), page.address().getPort());
      socket.setSoTimeout(120_000);
      socket
          .getOutputStream()
          .write(
              (upload + (i == 0 ? "" : "\r\nContent-Length: 100\r\n\r\nd\n"))
                  .getBytes(StandardCharsets.UTF_8));
      stalled.add(socket);
    }
    assertEquals(200, ask("GET /", "").status);
    for (Socket socket : stalled) {
      try (socket) {
        assertEquals(-1, socket.getInputStream().read());
      }
    }
    assertEquals("t.csv", ask("POST /api/uploads?name=t.csv", TREES).json().get("file").text());
  }

  @Test
  void aConfigGetsOnlyTheFilesThatWereChosenForIt() throws IOException {
    ask("POST /api/uploads?name=trees.csv", TREES);
    ask(
        "POST /api/uploads?name=mine.json",
        "{\"predict\": {\"trees\": {\"file\": \"trees.csv\"}, \"models\": \"zell-beech\", \"area\":"
            + " 0.1}}");
    assertEquals(
        List.of("trees.csv"),
        ask("POST /api/load", "{\"file\": \"mine.json\"}").json().get("missing").texts());
    assertEquals(
        Map.of(
            "trees",
            List.of("trees-2.csv"),
            "model",
            List.of("zell-beech"),
            "area",
            List.of("0.1")),
        ask(
                "POST /api/load",
                "{\"file\": \"mine.json\", \"files\": {\"trees.csv\": \"trees-2.csv\"}}")
            .json()
            .get("options")
            .entries(Setting::texts));
    assertEquals(404, ask("POST /api/load", "{\"file\": \"../mine.json\"}").status);
  }

  @Test
  void onlyAJobsOwnResultsCanBeSaved() throws Exception {
    ask("POST /api/uploads?name=trees.csv", TREES);
    run("predict", "{\"options\": {\"trees\": [\"trees.csv\"], \"draws\": [\"20\"]}}");
    assertTrue(ask("GET /api/jobs/1/file?name=totals.csv", "").body.startsWith("stratum,"));
    assertEquals(404, ask("GET /api/jobs/1/file?name=..%2Fuploads%2Ftrees.csv", "").status);
  }
}
