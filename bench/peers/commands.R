# Whole commands beside the released commit, and how their cost grows. compare.R reads this.
released <- file.path(root, "target/released")
if (!dir.exists(released)) {
  dir.create(released)
  stopifnot(system(paste("git -C", shQuote(root), "archive 343c0c7 | tar -x -C", shQuote(released))) == 0)
}
invisible(treemass("calibrate", "--help", checkout = released))
tables <- file.path(root, "configs/data", c("simulated-felled.csv", "simulated-standing.csv"))
job <- c("calibrate", "--trees", tables[1], "--density", 600, "--predict", tables[2])
for (flags in list("--no-report", NULL)) {
  times <- replicate(5, c(treemass(job, flags, checkout = released)$whole, treemass(job, flags)$whole))
  label <- paste("Twelve trees", if (is.null(flags)) "with" else "without", "a report,")
  show(paste(label, "released, s"), times[1, ])
  show(paste(label, "now, s"), times[2, ])
  show(paste(label, "ratio"), times[1, ] / times[2, ])
}

# The same job in the page, from the request to its end, after the first three.
printed <- tempfile()
server <- system(paste(shQuote(file.path(root, "treemass")), "serve --no-browser >", printed, "2>/dev/null & echo $!"), intern = TRUE)
while (length(address <- readLines(printed, warn = FALSE)) == 0) Sys.sleep(0.1)
ask <- function(path, body = NULL) {
  url <- sub("?", paste0("api/", path, if (grepl("?", path, fixed = TRUE)) "&" else "?"), address, fixed = TRUE)
  jsonlite::fromJSON(system2("curl", shQuote(c("-s", "--noproxy", "*", if (!is.null(body)) c("--data-binary", body), url)), stdout = TRUE))
}
for (table in tables) ask(paste0("uploads?name=", basename(table)), paste0("@", table))
body <- '{"trees": {"file": "simulated-felled.csv"}, "density": 600, "predict": {"trees": {"file": "simulated-standing.csv"}}}'
in_page <- replicate(8, system.time({
  state <- ask("jobs?command=calibrate", body)
  while (state$state == "running") {
    Sys.sleep(0.05)
    state <- ask(paste0("jobs/", state$id))
  }
  stopifnot(state$state == "done")
})[["elapsed"]])[-(1:3)]
tools::pskill(as.integer(server))
show("The same repeated in the page, s", in_page)
show("The same repeated in the page, ratio", times[1, ] / in_page)

invisible(treemass("calibrate", file.path(root, "configs/quickstart.json")))
show("The quickstart's folder, MB", sum(file.size(list.files(out, recursive = TRUE, full.names = TRUE))) / 1e6)
show("Its report.html, MB", file.size(file.path(out, "report.html")) / 1e6)

# Simulated trees under real names.
names <- unique(read.csv(file.path(shared, "data/global-wood-density.csv"))$Binomial)
mixed <- function(n, species, per_plot, strata = 0) {
  d <- round(10 + rexp(n, 1 / 12), 1)
  trees <- data.frame(
    plot = (seq_len(n) - 1) %/% per_plot, species = sample(names[seq(1, length(names), length = species)], n, TRUE),
    d, h = round((1.3 + exp(3.6 - 11 / d)) * exp(rnorm(n, 0, 0.1)), 1)
  )
  if (strata > 0) trees$stratum <- ((seq_len(n) - 1) * strata) %/% n
  write.csv(trees, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  c("predict", "--trees", file, "--area", 0.1, "--no-report")
}
per_tree <- function(label, n, job, heap) {
  seconds <- treemass(job, heap = heap)
  show(paste(label, "prediction, us per tree"), seconds$prediction / n * 1e6)
  show(paste(label, "whole command, s"), seconds$whole)
}
one_thread <- c("--draws", 1000, "--threads", 1)
for (size in list(c(1e5, 30), c(1e6, 300))) {
  job <- c(mixed(size[1], size[2], 50), one_thread)
  label <- sprintf("%d trees of %d species,", size[1], size[2])
  per_tree(label, size[1], c(job, "--no-tree-table"), "512m")
  per_tree(paste(label, "trees.csv,"), size[1], job, "512m")
}
for (strata in c(200, 2000)) {
  job <- c(mixed(10 * strata, 3, 5, strata), "--model", "chave-2014")
  per_tree(sprintf("%d trees in %d strata,", 10 * strata, strata), 10 * strata, job, "256m")
}
