# Finding and running the program.

find_program <- function() {
  chosen <- getOption("treemass.program", "treemass")
  found <- if (grepl("[/\\\\]", chosen)) path.expand(chosen) else unname(Sys.which(chosen))
  if (nzchar(found) && file.exists(found) && !dir.exists(found)) absolute(found) else ""
}

# Unlike normalizePath(), this keeps a link's own name.
absolute <- function(path) {
  file.path(normalizePath(dirname(path)), basename(path))
}

tm_available <- function() {
  nzchar(find_program())
}

fail <- function(class, ..., fields = list()) {
  stop(do.call(errorCondition, c(list(paste0(...), class = c(class, "treemass_error")), fields)))
}

require_program <- function() {
  if (!tm_available()) {
    fail(
      "treemass_not_installed",
      "The treemass program was not found. Unpack its archive, which the project's docs/guides/install.md describes. ",
      "Then put its bin folder on the PATH, or set options(treemass.program = \"/path/to/bin/treemass\")."
    )
  }
  find_program()
}

# Runs the program in a folder, so that its messages name the tables there without a path.
call_program <- function(program, words, folder) {
  force(words)
  before <- setwd(folder)
  on.exit(setwd(before))
  status <- system2(program, shQuote(words), stdout = "stdout.txt", stderr = "stderr.txt")
  said <- function(file) readLines(file, encoding = "UTF-8", warn = FALSE)
  # A question about the input comes as JSON, and is no failure of the program.
  if (status == 2 && length(said("stdout.txt")) == 0) {
    fail("treemass_bad_input", sub("^Error: ", "", paste(said("stderr.txt"), collapse = "\n")))
  } else if (!status %in% c(0, 2, 3)) {
    fail("treemass_failure", "treemass ended with status ", status, ":\n", paste(said("stderr.txt"), collapse = "\n"))
  }
  said("stdout.txt")
}

# Returns what the program answers as JSON.
ask_program <- function(words, folder = NULL) {
  if (is.null(folder)) {
    folder <- scratch_folder()
    on.exit(unlink(folder, recursive = TRUE))
  }
  jsonlite::parse_json(paste(call_program(require_program(), words, folder), collapse = "\n"))
}

scratch_folder <- function() {
  folder <- tempfile("treemass")
  dir.create(folder)
  normalizePath(folder)
}

# Gives the program a job's options in a file, which no shell or locale can garble. Stops at a question.
ask_about <- function(words, command, arguments, config, folder) {
  texts <- as_options(command, arguments, folder)
  json <- if (length(texts) > 0) jsonlite::toJSON(texts) else "{}"
  writeLines(as_utf8(as.character(json)), file.path(folder, "options.json"), useBytes = TRUE)
  said <- ask_program(c(words, config_file(config, folder), "--options=options.json", "--json"), folder)
  if (!is.null(said[["problem"]])) {
    options <- options_of(command)
    fail(
      c(paste0("treemass_", said$problem$code), "treemass_bad_input"), question_text(said$problem, options),
      fields = list(code = said$problem$code, choices = choices_of(said$problem, options))
    )
  }
  said
}

question_text <- function(problem, options) {
  option <- problem[["option"]]
  text <- if (is.null(option)) problem$text else sub(option, argument_name(option), problem$text, fixed = TRUE)
  paste0(text, advice_for(problem, options))
}

notice_table <- function(notices, options) {
  field <- function(name) vapply(notices, `[[`, "", name)
  data.frame(
    code = field("code"), severity = field("severity"), text = field("text"),
    advice = vapply(notices, advice_for, "", options)
  )
}

# Runs one job, signals its notices, and returns all that it wrote.
run_job <- function(command, arguments, config = NULL) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  words <- c(strsplit(command, "-", fixed = TRUE)[[1]], "--quiet", "--out=results")
  said <- ask_about(words, command, arguments, config, folder)
  notices <- notice_table(said$notices, options_of(command))
  result <- read_result(file.path(folder, "results"), said, notices, special_labels(list(arguments, config)))
  signal_notices(notices)
  result
}

signal_notices <- function(notices) {
  for (i in seq_len(nrow(notices))) {
    severity <- notices$severity[i]
    is_note <- severity == "note"
    condition <- structure(
      list(
        message = paste0(notices$text[i], notices$advice[i], if (is_note) "\n"),
        call = NULL, code = notices$code[i], severity = severity
      ),
      class = c(paste0("treemass_", c(notices$code[i], severity)), if (is_note) "message" else "warning", "condition")
    )
    if (is_note) message(condition) else warning(condition)
  }
}
