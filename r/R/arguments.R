# From R's values to the program's flags and files.

# The flags whose text may name a file.
file_flags <- c("trees", "model", "prior", "densities", "species_list", "layout", "roots")

# The shortest text that reads back as the same number.
exact <- function(x) {
  short <- sprintf("%.15g", x)
  known <- is.finite(x)
  known[known] <- as.numeric(short[known]) != x[known]
  short[known] <- sprintf("%.17g", x[known])
  short
}

as_cells <- function(column, name, decimal) {
  if (is.list(column) && !inherits(column, "POSIXlt") || length(dim(column)) > 1) {
    fail("treemass_bad_input", "The column '", name, "' holds a list or a matrix. Leave it out.")
  } else if (inherits(column, "units")) {
    fail("treemass_bad_input", "The column '", name, "' has units. Drop them, and state the unit in its name.")
  }
  cells <- if (is.numeric(column)) exact(as.numeric(column)) else quoted(as.character(column))
  if (is.numeric(column) && decimal == ",") {
    cells <- quoted(chartr(".", ",", cells))
  }
  cells[is.na(column)] <- "NA"
  cells
}

quoted <- function(text) {
  sprintf("\"%s\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE))
}

# Numbers that are still text may have been written with either decimal mark.
require_one_reading <- function(table, advice) {
  for (i in which(!vapply(table, function(column) is.numeric(column) || is.list(column), TRUE))) {
    doubtful <- grep("^ *[1-9][0-9]{0,2}[.,][0-9]{3} *$", as.character(table[[i]]), value = TRUE)
    if (length(doubtful) > 0) {
      fail(
        "treemass_bad_input", "The column '", names(table)[i], "' is text, and its '", doubtful[1],
        "' could have thousands or decimals. ", advice
      )
    }
  }
}

write_table <- function(table, file, decimal = ".") {
  rows <- do.call(paste, c(unname(Map(as_cells, as.list(table), names(table), decimal)), sep = ","))
  writeLines(c(paste(quoted(names(table)), collapse = ","), rows), file, useBytes = TRUE)
  file
}

is_file <- function(value) {
  is.character(value) && length(value) == 1 && file.exists(value)
}

flag_text <- function(name, value) {
  text <- if (is.numeric(value)) exact(as.numeric(value)) else as.character(value)
  if (is.null(names(value)) || !name %in% named_flags) text else paste0(names(value), "=", text)
}

flag_value <- function(name, value, folder, decimal) {
  if (is.data.frame(value)) {
    write_table(value, file.path(folder, paste0(name, ".csv")), if (name == "trees") decimal else ".")
  } else if (inherits(value, "treemass_model")) {
    model_file(value, file.path(folder, paste0(name, ".json")))
  } else if (is.list(value)) {
    paste0(names(value), "=", vapply(value, function(ends) paste(flag_text("", ends), collapse = ":"), ""))
  } else if (name %in% file_flags && is_file(value)) {
    normalizePath(value)
  } else {
    flag_text(name, value)
  }
}

# The flags that take NAME=VALUE. Any other value may have a name by chance, as one from coef() has.
named_flags <- c("column", "coef", "unit", "se", "range", "between_studies")

# A library model goes by its name.
model_file <- function(model, file) {
  if (is.null(model$files[["model.json"]])) {
    return(model$name)
  }
  writeBin(model$files[["model.json"]], file)
  file
}

as_flags <- function(arguments, folder) {
  arguments <- Filter(function(value) !is.null(value) && !isFALSE(value), arguments)
  if (any(names(arguments) %in% c("", "out", "predict"))) {
    fail("treemass_bad_input", "Further arguments need a name. For out and predict, see tm_write() and predict().")
  } else if (is.data.frame(arguments[["trees"]]) && is.null(arguments[["decimal"]])) {
    require_one_reading(arguments[["trees"]], "Make it numeric, or give decimal = \".\" or decimal = \",\".")
    arguments$decimal <- "."
  }
  flags <- Map(function(name, value) {
    flag <- paste0("--", gsub("_", "-", name, fixed = TRUE))
    if (isTRUE(value)) flag else paste0(flag, "=", flag_value(name, value, folder, arguments[["decimal"]]))
  }, names(arguments), arguments)
  unlist(flags, use.names = FALSE)
}
