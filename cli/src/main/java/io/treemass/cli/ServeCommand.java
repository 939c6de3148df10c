package io.treemass.cli;

import io.treemass.web.Page;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code treemass serve}. */
@Command(
    name = "serve",
    sortOptions = false,
    description = "Open a page in your browser, for use without a terminal.")
final class ServeCommand implements Callable<Integer> {
  @Option(names = "--port", paramLabel = "N", description = "The port (default: any free one).")
  int port;

  @Option(names = "--no-browser", description = "Only print the address.")
  boolean noBrowser;

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec command;

  @Override
  public Integer call() throws InterruptedException {
    CommandLine console = Objects.requireNonNull(command).commandLine();
    Page page = Page.start(port);
    Runtime.getRuntime().addShutdownHook(new Thread(page::close));
    console.getOut().println(page.address());
    console.getOut().flush();
    console
        .getErr()
        .println(
            "Open this address if no browser does. Keep this window open while you work. Ctrl+C"
                + " stops the page and removes its files.");
    console.getErr().flush();
    if (!noBrowser) {
      open(page.address().toString(), console.getErr());
    }
    new CountDownLatch(1).await();
    return Main.DONE;
  }

  private static void open(String address, PrintWriter err) {
    String system = System.getProperty("os.name", "");
    List<String> opener =
        system.startsWith("Windows")
            ? List.of("rundll32", "url.dll,FileProtocolHandler", address)
            : List.of(system.startsWith("Mac") ? "open" : "xdg-open", address);
    try {
      new ProcessBuilder(opener)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      err.println("No browser could be started.");
      err.flush();
    }
  }
}
