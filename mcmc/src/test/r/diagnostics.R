# Writes fixed, simulated chains and what posterior 1.4.0 says of them. Run it from this folder.
library(posterior)
set.seed(1)
ar <- function(n, chains, phi) sapply(seq_len(chains), function(i) as.numeric(arima.sim(list(ar = phi), n)))
stuck <- ar(100, 4, 0.3)
stuck[, 2] <- 0.7
cases <- list(
  mixing = ar(300, 4, 0.5), slow = ar(700, 2, 0.995), antithetic = ar(200, 2, -0.9),
  odd_length = ar(101, 3, 0.6), one_chain = ar(200, 1, 0.4), heavy_tails = matrix(rcauchy(400), 100),
  shifted = ar(100, 4, 0.2) + rep(c(0, 0, 0, 2), each = 100), wider = ar(100, 4, 0.2) * rep(c(1, 1, 1, 5), each = 100),
  rejections = matrix(rep(rnorm(400), rgeom(400, 0.25) + 1)[1:800], 200), two_values = matrix(rbinom(200, 1, 0.3), 50),
  one_stuck = stuck, all_stuck = matrix(rep(c(1, 2, 4, 8), each = 20), 20), constant = matrix(3.5, 20, 4),
  twenty = ar(20, 4, 0.5), twelve = ar(12, 4, 0.5), ten = ar(10, 4, 0.5), ten_alone = ar(10, 1, 0.5),
  six = ar(6, 2, 0.1), five = ar(5, 4, 0.1), four = ar(4, 4, 0.1), one = matrix(rnorm(4), 1)
)
lines <- sapply(names(cases), function(name) {
  x <- round(cases[[name]], 3)
  expected <- suppressWarnings(c(rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x)))
  paste(c(name, ncol(x), sub("Inf", "Infinity", sub("^NA$", "NaN", sprintf("%.12g", expected))), paste(x, collapse = " ")), collapse = ",")
})
writeLines(c("case,chains,rhat,ess_bulk,ess_tail,mcse_mean,draws", lines), "../resources/diagnostics.csv")
