# Runs treemass and its peers side by side. Start it with: bench/run peers
arguments <- commandArgs(TRUE)
root <- arguments[1]
shared <- arguments[2]
repeats <- 3
source(file.path(root, "bench/peers/samplers.R"))
out <- tempfile()

treemass <- function(..., checkout = root, java = NULL, folder = out) {
  unlink(folder, recursive = TRUE)
  options <- if (!is.null(java)) paste0("TREEMASS_JAVA_OPTS=", shQuote(paste(java, collapse = " "))) else character()
  words <- shQuote(c(..., "--out", folder))
  seconds <- system.time(status <- system2(file.path(checkout, "treemass"), words, stdout = FALSE, stderr = FALSE, env = options))
  stopifnot(status == 0)
  record <- file.path(folder, "run.json")
  c(if (file.exists(record)) jsonlite::read_json(record)$seconds, whole = seconds[["elapsed"]])
}

show <- function(label, values) {
  cat(sprintf("%-58s %9.4g  (%.4g to %.4g)\n", label, median(values), min(values), max(values)))
}

# The smallest bulk and tail ESS per second.
rates <- function(run) {
  ess <- posterior::summarise_draws(posterior::as_draws_array(run$draws), "ess_bulk", "ess_tail")
  c(bulk = min(ess$ess_bulk), tail = min(ess$ess_tail)) / run$seconds
}

program <- stan_program()
for (name in c("spruce-12", "spruce-223", "pine-1079")) {
  data <- read_case(name)
  config <- file.path(shared, "cases", paste0("calibrate-", name, ".json"))
  runs <- sapply(seq_len(if (data$n < 20) 7 else repeats), simplify = "array", function(seed) {
    seconds <- treemass("calibrate", config, "--threads", 1, "--no-report", "--seed", seed)$sampling
    draws <- read.csv(file.path(out, "draws.csv"))
    cbind(treemass = rates(list(draws = posterior::as_draws_df(draws), seconds = seconds)),
          stan = rates(run_stan(program, data, seed, colMeans(draws[-(1:3)]))), metrop = rates(run_metrop(data, as.matrix(draws[-(1:3)]))),
          jags = if (data$n < 20) rates(run_jags(data)))
  })
  for (kind in c("bulk", "tail")) {
    for (who in colnames(runs)) show(paste(name, kind, "ESS/s,", who), runs[kind, who, ])
    show(paste(name, kind, "ratio to the best peer"), runs[kind, 1, ] / apply(runs[kind, -1, ], 2, max))
  }
}

# Writes a simulated inventory and its config.
inventory <- function(n) {
  d <- round(10 + rexp(n, 1 / 12), 1)
  trees <- data.frame(plot = (seq_len(n) - 1) %/% 50, d, h = round(1.3 + exp(3.6 - 11 / d), 1), density = 600)
  config <- tempfile(fileext = ".json")
  write.csv(trees, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  jsonlite::write_json(auto_unbox = TRUE, path = config, list(predict = list(
    trees = list(file = file), models = list(agb = "chave-2014"), area = 0.1, draws = 1000, tree_table = FALSE,
    budget = FALSE, measurement_sd = list(d = "0.4", h = "0.1 * h", density = "70"))))
  list(trees = trees, config = config)
}
predicting <- function(job, threads) treemass("predict", job$config, "--threads", threads, "--no-report")$prediction

jobs <- lapply(c(2e4, 2e5), inventory)
# Each round times all three, since the machine's speed drifts from minute to minute.
costs <- replicate(5, c(run_baseline(jobs[[1]]$trees, 1000) / 2e4, predicting(jobs[[2]], 1) / 2e5, predicting(jobs[[1]], 1) / 2e4)) * 1e6
show("R baseline, ns per tree and draw", costs[1, ])
for (i in 2:3) {
  label <- c("200,000 trees,", "20,000 trees,")[i - 1]
  show(paste(label, "ns per tree and draw"), costs[i, ])
  show(paste(label, "ratio to the baseline"), costs[1, ] / costs[i, ])
}

# What a second thread gains, beside what the machine gives two one-thread commands that start together.
gain <- function(label, phase, ...) {
  seconds <- function(threads, folder = out) treemass(..., "--no-report", "--threads", threads, folder = folder)[[phase]]
  together <- function() mean(unlist(parallel::mclapply(paste0(out, 1:2), seconds, threads = 1, mc.cores = 2)))
  gains <- replicate(repeats, seconds(1) / c(seconds(2), together() / 2))
  show(paste("Two threads against one,", label), gains[1, ])
  show(paste("Two processes against one,", label), gains[2, ])
}
gain("chains", "sampling", "calibrate", config)
gain("plots", "prediction", "predict", jobs[[2]]$config)
gain("100,000 replicates", "recovery", "recover", file.path(shared, "cases/recover-pine-power.json"),
     "--method", "robust", "--replicates", "100000")

source(file.path(root, "bench/peers/commands.R"))
source(file.path(root, "bench/peers/growth.R"))
