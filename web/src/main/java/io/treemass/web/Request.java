package io.treemass.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** One request and its one reply. */
final class Request {
  /** The page runs only its own scripts, and reaches nothing but this server. */
  private static final String PAGE_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src"
          + " 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors"
          + " 'none'";

  /** A report runs no script at all. */
  private static final String REPORT_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'";

  private static final int MOST_JSON = 1 << 20;

  private final HttpExchange exchange;

  Request(HttpExchange exchange) {
    this.exchange = exchange;
  }

  /** Returns the method and the path, such as "GET /". */
  String route() {
    return exchange.getRequestMethod() + " " + exchange.getRequestURI().getRawPath();
  }

  List<String> headers(String name) {
    return exchange.getRequestHeaders().getOrDefault(name, List.of());
  }

  /** Returns a value of the query; empty if there is none. */
  String query(String name) {
    return Stream.of(
            Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .findFirst()
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
        .orElse("");
  }

  /** Returns the length that the body claims; zero if it claims none. */
  long length() {
    return headers("Content-Length").stream()
        .filter(text -> text.matches("\\d{1,18}"))
        .mapToLong(Long::parseLong)
        .max()
        .orElse(0);
  }

  InputStream body() {
    return exchange.getRequestBody();
  }

  String json() throws IOException {
    byte[] bytes = body().readNBytes(MOST_JSON + 1);
    if (bytes.length > MOST_JSON) {
      throw new Refusal(Refusal.TOO_LARGE, "A config may have up to 1 MB.");
    }
    return new String(bytes, StandardCharsets.UTF_8);
  }

  boolean isAnswered() {
    return exchange.getResponseCode() > 0;
  }

  void reply(int status, JsonNode json) throws IOException {
    reply(status, "application/json", json.toString().getBytes(StandardCharsets.UTF_8));
  }

  void reply(int status, String type, byte[] content) throws IOException {
    OutputStream out = open(status, type + "; charset=utf-8", PAGE_POLICY, content.length);
    out.write(content);
    // Java 25 holds a short reply back, and loses it if a refused upload then breaks off.
    out.flush();
  }

  void report(Path file) throws IOException {
    Files.copy(file, open(200, "text/html; charset=utf-8", REPORT_POLICY, Files.size(file)));
  }

  OutputStream download(String name) throws IOException {
    exchange
        .getResponseHeaders()
        .set("Content-Disposition", "attachment; filename=\"" + name + "\"");
    return open(200, "application/zip", PAGE_POLICY, 0);
  }

  private OutputStream open(int status, String type, String policy, long length)
      throws IOException {
    Map.of(
            "Content-Type",
            type,
            "Content-Security-Policy",
            policy,
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store")
        .forEach(exchange.getResponseHeaders()::set);
    exchange.sendResponseHeaders(status, length);
    return exchange.getResponseBody();
  }
}
