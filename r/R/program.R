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

fail <- function(class, ...) {
  stop(errorCondition(paste0(...), class = c(class, "treemass_error")))
}

require_program <- function() {
  if (!tm_available()) {
    fail(
      "treemass_not_installed",
      "The treemass program was not found. Unpack its archive, which the project's docs/install.md describes. ",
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
  if (status == 2) {
    text <- sub("(?s).*?Error: ", "", paste(said("stderr.txt"), collapse = "\n"), perl = TRUE)
    fail("treemass_bad_input", in_r_words(text))
  } else if (!status %in% c(0, 3)) {
    fail("treemass_failure", "treemass ended with status ", status, ":\n", paste(said("stderr.txt"), collapse = "\n"))
  }
  said("stdout.txt")
}

scratch_folder <- function() {
  folder <- tempfile("treemass")
  dir.create(folder)
  normalizePath(folder)
}

# Runs one job, signals its notices, and returns all that it wrote.
run_job <- function(command, arguments, config = NULL) {
  program <- require_program()
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  words <- c(command, config_file(config, folder), as_flags(arguments, folder), "--quiet", "--out=results")
  printed <- call_program(program, words, folder)
  result <- read_result(file.path(folder, "results"), printed)
  signal_notices(result$notices)
  result
}

signal_notices <- function(notices) {
  for (i in seq_len(nrow(notices))) {
    severity <- notices$severity[i]
    is_note <- severity == "note"
    condition <- structure(
      list(
        message = paste0(in_r_words(notices$text[i]), if (is_note) "\n"),
        call = NULL, code = notices$code[i], severity = severity
      ),
      class = c(paste0("treemass_", c(notices$code[i], severity)), if (is_note) "message" else "warning", "condition")
    )
    if (is_note) message(condition) else warning(condition)
  }
}

# Rewrites the flags that a message offers as this package's arguments.
in_r_words <- function(text) {
  text <- gsub("\n *For the table of --predict[^\n]*|\nSee 'treemass[^\n]*|^the command line, key [^:]*: ", "", text)
  text <- gsub("--(column|unit) \"(\\w+)=([^\"]*)\"", "\\1 = c(\\2 = \"\\3\")", text, perl = TRUE)
  text <- gsub("--(column|unit) (\\w+)=(\\S*[^\\s.,])", "\\1 = c(\\2 = \"\\3\")", text, perl = TRUE)
  text <- gsub("--where (\"[^\"]*\")", "where = \\1", text, perl = TRUE)
  text <- gsub("--visit (?!for\\b)(\\S*[^\\s.,])", "visit = \"\\1\"", text, perl = TRUE)
  gsub("--(site|area) (same|new|[\\d.]+(m2|ha))\\b", "\\1 = \"\\2\"", text, perl = TRUE)
}
