package io.treemass.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.treemass.model.json.Setting;
import io.treemass.tables.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a command printed and returned. */
record Outcome(int status, String out, String err) {
  static final Path CHECKOUT = Path.of("").toAbsolutePath().getParent();

  /** Runs a command in this process. */
  static Outcome of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Runs a program in a folder, which also receives its output. */
  static Outcome ofProcess(Path folder, List<?> command) throws IOException, InterruptedException {
    Path out = folder.resolve("stdout.txt");
    Path err = folder.resolve("stderr.txt");
    Process process =
        new ProcessBuilder(command.stream().map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    return new Outcome(process.waitFor(), Files.readString(out), Files.readString(err));
  }

  static Path config(String name) {
    return CHECKOUT.resolve("configs").resolve(name + ".json");
  }

  static Setting json(Path file) {
    return Setting.parse(TextFile.read(file, 1 << 26), file.toString());
  }

  Outcome expect(int expected, String... inErr) {
    assertEquals(expected, status, err);
    for (String part : inErr) {
      assertTrue(err.contains(part), err);
    }
    return this;
  }

  /** Returns every file under a folder, by its relative path. */
  static Map<String, String> contents(Path top) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(top)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        contents.put(
            top.relativize(file).toString().replace('\\', '/'),
            Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return contents;
  }
}
