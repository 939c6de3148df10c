# From the program's files to R's objects.

# Labels stay text, so that plot 007 keeps its zeros.
label_columns <- c("plot", "stratum", "study", "species", "tree", "tag", "flag", "model", "equation", "r")

read_table <- function(file) {
  table <- utils::read.csv(
    file,
    colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  for (name in names(table)) {
    table[[name]] <- if (name %in% label_columns) {
      # The program puts an apostrophe before text that a spreadsheet would run.
      sub("^'(?=[-+=@])", "", table[[name]], perl = TRUE)
    } else {
      utils::type.convert(table[[name]], as.is = TRUE, numerals = "allow.loss")
    }
  }
  table
}

# A result holds its files, so it outlives the temporary folder and can be saved.
read_result <- function(folder, printed) {
  run <- jsonlite::fromJSON(file.path(folder, "run.json"))
  names <- list.files(folder, recursive = TRUE)
  tables <- grep("^[^/]*\\.csv$", names, value = TRUE)
  notices <- run$notices
  result <- c(
    stats::setNames(lapply(file.path(folder, tables), read_table), gsub("-", "_", sub("\\.csv$", "", tables))),
    list(
      notices = if (length(notices) > 0) notices else data.frame(code = "", severity = "", text = "")[0, ],
      trusted = run$trusted,
      command = run$command,
      printed = printed[!startsWith(printed, "Results are in ")],
      files = lapply(stats::setNames(file.path(folder, names), names), read_bytes)
    )
  )
  kind <- if (run$command == "predict") "treemass_prediction" else "treemass_model"
  structure(result, class = c(kind, "treemass_result"))
}

read_bytes <- function(file) {
  readBin(file, "raw", file.size(file))
}

tm_write <- function(x, folder) {
  if (length(list.files(folder)) > 0) {
    fail("treemass_bad_input", folder, " has files already. Choose a new or empty folder.")
  }
  for (name in names(x$files)) {
    dir.create(dirname(file.path(folder, name)), recursive = TRUE, showWarnings = FALSE)
    writeBin(x$files[[name]], file.path(folder, name))
  }
  invisible(file.path(folder, "report.html"))
}
