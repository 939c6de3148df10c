# How time and memory grow with an inventory. compare.R reads this.

# Simulated trees under real names.
binomials <- unique(read.csv(file.path(shared, "data/global-wood-density.csv"))$Binomial)
mixed <- function(n, species, per_plot, strata = 0) {
  d <- round(10 + rexp(n, 1 / 12), 1)
  trees <- data.frame(
    plot = (seq_len(n) - 1) %/% per_plot, species = sample(binomials[seq(1, length(binomials), length = species)], n, TRUE),
    d, h = round((1.3 + exp(3.6 - 11 / d)) * exp(rnorm(n, 0, 0.1)), 1)
  )
  if (strata > 0) trees$stratum <- ((seq_len(n) - 1) * strata) %/% n
  write.csv(trees, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  c("predict", "--trees", file, "--area", per_plot / 500, "--no-report")
}
per_tree <- function(label, n, job, heap) {
  seconds <- treemass(job, java = paste0("-Xmx", heap))
  show(paste(label, "prediction, us per tree"), seconds$prediction / n * 1e6)
  show(paste(label, "whole command, s"), seconds$whole)
}
one_thread <- c("--draws", 1000, "--threads", 1)
for (size in list(c(1e5, 30), c(1e6, 300))) {
  job <- c(mixed(size[1], size[2], 50), one_thread)
  label <- sprintf("%d trees of %d species,", size[1], size[2])
  per_tree(label, size[1], c(job, "--no-tree-table"), "512m")
  beside(sub(",$", "", label), job, "--no-tree-table", pairs = 5, java = "-Xmx512m")
  per_tree(paste(label, "trees.csv,"), size[1], job, "512m")
}
per_tree("20,000 trees in 2,000 strata,", 2e4, c(mixed(2e4, 3, 5, 2000), "--model", "chave-2014"), "256m")

# The most that is left after a full collection. A heap that starts small and may stay 90 % full has one whenever it must grow.
live_megabytes <- function(job) {
  log <- tempfile()
  treemass(job, java = c("-Xms24m", "-Xmn16m", "-XX:MinHeapFreeRatio=10", "-XX:MaxHeapFreeRatio=20", paste0("-Xlog:gc:file=", log)))
  max(as.numeric(sub(".*->([0-9]+)M.*", "\\1", grep("Pause Full", readLines(log), value = TRUE))))
}
usual <- c(trees = 1e5, plots = 2000, strata = 100, species = 30)
for (grown in c("nothing", names(usual), "all four")) {
  size <- usual * ifelse(grown == "all four" | names(usual) == grown, 10, 1)
  job <- c(mixed(size[["trees"]], size[["species"]], size[["trees"]] / size[["plots"]], size[["strata"]]), one_thread, "--no-tree-table")
  show(paste0("Ten times ", grown, ", whole command, s"), treemass(job, java = "-Xmx512m")$whole)
  show(paste0("Ten times ", grown, ", live heap, MB"), live_megabytes(job))
}
