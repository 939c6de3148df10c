# Whole commands beside the released commit. compare.R reads this.
released <- file.path(root, "target/released-6245d81")
if (!dir.exists(released)) {
  dir.create(released)
  stopifnot(system(paste("git -C", shQuote(root), "archive 6245d81 | tar -x -C", shQuote(released))) == 0)
}
invisible(treemass("calibrate", "--help", checkout = released))
beside <- function(label, ..., pairs = 7, java = NULL) {
  words <- c(...)
  times <- replicate(pairs, c(treemass(words, java = java, checkout = released)$whole, treemass(words, java = java)$whole))
  show(paste0(label, ", released, s"), times[1, ])
  show(paste0(label, ", now, s"), times[2, ])
  show(paste0(label, ", ratio"), times[1, ] / times[2, ])
}
written <- function(trees) {
  write.csv(trees, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  file
}

nouragues <- file.path(shared, "data/nouragues-inventory.csv")
beside("Nouragues with carbon", "predict", "--trees", nouragues, "--area", 1, "--carbon")
with_heights <- read.csv(nouragues)
with_heights$H <- ifelse(is.na(with_heights$H), round(45 * with_heights$D / (17 + with_heights$D), 1), with_heights$H)
beside("Nouragues by Chave", "predict", "--trees", written(with_heights), "--area", 1, "--model", "chave-2014", "--draws", 1000, "--no-report")
beside("FIA's change", "predict", "--trees", file.path(shared, "data/fia-trees.csv"), "--species-list", file.path(shared, "data/fia-species.csv"),
       "--visit", "latest", "--since", "previous", "--carbon")

# Simulated plots of ten trees, of which three have a height.
set.seed(1)
for (plots in c(1000, 10000)) {
  d <- round(pmin(5 + rexp(10 * plots, 1 / 18), 105), 1)
  h <- ifelse(runif(length(d)) < 0.3, round(2.2 * d^0.65 * exp(rnorm(length(d), 0, 0.12)), 1), NA)
  species <- c("Fagus sylvatica", "Picea abies", "Quercus robur", "Pinus sylvestris", "Betula pendula")
  beside(paste(plots, "plots with imputed heights"), "predict", "--trees", written(data.frame(plot = rep(seq_len(plots), each = 10), species, dbh_cm = d, height_m = h)),
         "--area", 0.04, "--draws", 1000, "--no-report", "--no-tree-table", pairs = 3)
}

tables <- file.path(root, "configs/data", c("simulated-felled.csv", "simulated-standing.csv"))
beside("Twelve trees with a report", "calibrate", "--trees", tables[1], "--density", 600, "--predict", tables[2])

sampled <- c("calibrate", file.path(shared, "cases/calibrate-spruce-223.json"), "--threads", 1, "--no-report")
show("Sampling 223 spruces, ratio", replicate(7, treemass(sampled, checkout = released)$sampling / treemass(sampled)$sampling))

# The twelve trees in the page, from the request to its end, after the first three.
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
  while (state$state == "running") state <- ask(paste0("jobs/", state$id))
  stopifnot(state$state == "done")
})[["elapsed"]])[-(1:3)]
tools::pskill(as.integer(server))
show("The same repeated in the page, s", in_page)

invisible(treemass("calibrate", file.path(root, "configs/quickstart.json")))
show("The quickstart's folder, MB", sum(file.size(list.files(out, recursive = TRUE, full.names = TRUE))) / 1e6)
show("Its report.html, MB", file.size(file.path(out, "report.html")) / 1e6)
