package io.treemass.web;

/** A request that is turned away, with its HTTP status and a message for the user. */
final class Refusal extends RuntimeException {
  static final int FORBIDDEN = 403;
  static final int NOT_FOUND = 404;
  static final int TOO_LARGE = 413;
  static final int BUSY = 429;
  private static final long serialVersionUID = 1L;

  final int status;

  Refusal(int status, String message) {
    super(message);
    this.status = status;
  }
}
