# The peers. Each runs four chains on one thread, and returns its draws and its seconds.

read_case <- function(name) {
  trees <- read.csv(file.path(shared, "data", paste0(name, ".csv")))
  spruce <- startsWith(name, "spruce")
  centre <- if (spruce) 20 else 1
  list(n = nrow(trees), spruce = as.integer(spruce), agb = trees$agb, v = if (spruce) trees$v else trees$d,
       ld = log(trees$d / centre), lh = log(trees$h / centre))
}

stan_program <- function() {
  cache <- file.path(root, "target", "bench-stan.rds")
  if (!file.exists(cache)) {
    saveRDS(rstan::stan_model(file.path(root, "bench/peers/cases.stan"), boost_lib = "/usr/include"), cache)
  }
  readRDS(cache)
}

# It starts at the posterior mean, since from its own starts some chains never find the pine's.
run_stan <- function(program, data, seed, start) {
  last <- length(start)
  init <- function() list(scale = start[[1]], b = unname(start[2:(last - 2)]), sigma = start[[last - 1]], delta = start[[last]])
  fit <- rstan::sampling(program, data, chains = 4, cores = 1, warmup = 500, iter = 2500, seed = seed,
                         refresh = 0, init = init, control = list(metric = "dense_e"))
  draws <- as.array(fit)
  list(draws = draws[, , dimnames(draws)[[3]] != "lp__"], seconds = sum(rstan::get_elapsed_time(fit)))
}

# It is handed the posterior mean and covariance, and pays nothing for them.
run_metrop <- function(data, posterior) {
  last <- ncol(posterior)
  density <- function(p) {
    if (p[1] <= 0 || p[last - 1] <= 0) return(-Inf)
    if (data$spruce) {
      fitted <- p[1] * data$v * (1 + plogis(p[2] + p[3] * data$ld + p[4] * data$lh))
      prior <- sum(dnorm(p[1:4], c(400, -1.6, 1.5, -2.9), c(50, 0.7, 1, 1.3), log = TRUE))
    } else {
      fitted <- p[1] * exp(p[2] * data$ld + p[3] * data$lh)
      prior <- dlnorm(p[1], -3, 1, log = TRUE) + sum(dnorm(p[2:3], c(2, 0.8), 0.5, log = TRUE))
    }
    prior + dlnorm(p[last - 1], -1.5, 1, log = TRUE) + dnorm(p[last], 0.9, 0.2, log = TRUE) +
      sum(dnorm(data$agb, fitted, p[last - 1] * fitted^p[last], log = TRUE))
  }
  step <- t(chol(cov(posterior))) * 2.38 / sqrt(last)
  seconds <- system.time(chains <- replicate(4, mcmc::metrop(density, colMeans(posterior), 10000, scale = step)$batch))
  list(draws = aperm(chains, c(1, 3, 2)), seconds = seconds[["elapsed"]])
}

# JAGS runs on the smallest case only; on the others it mixes too slowly to give an ESS.
run_jags <- function(data) {
  program <- "model {
    for (i in 1:n) {
      fitted[i] <- rho * v[i] * (1 + ilogit(t0 + td * ld[i] + th * lh[i]))
      agb[i] ~ dnorm(fitted[i], pow(sigma * pow(fitted[i], delta), -2))
    }
    rho ~ dnorm(400, 1 / 50^2) T(0,); t0 ~ dnorm(-1.6, 1 / 0.7^2); td ~ dnorm(1.5, 1); th ~ dnorm(-2.9, 1 / 1.3^2)
    sigma ~ dlnorm(-1.5, 1); delta ~ dnorm(0.9, 25)
  }"
  seconds <- system.time({
    model <- rjags::jags.model(textConnection(program), data[names(data) != "spruce"], n.chains = 4, quiet = TRUE)
    draws <- rjags::coda.samples(model, c("rho", "t0", "td", "th", "sigma", "delta"), 5000, progress.bar = "none")
  })
  list(draws = draws, seconds = seconds[["elapsed"]])
}

# A vectorised baseline for plot totals by Chave's equation, with errors in d, h and density.
# Blocks of ten plots keep its matrices small, which is faster than one large one.
run_baseline <- function(inventory, draws) {
  intercepts <- rnorm(draws, -2.762, 0.02)
  slopes <- rnorm(draws, 0.976, 0.003)
  system.time(for (trees in split(inventory, inventory$plot %/% 10)) {
    n <- nrow(trees)
    noisy <- function(mean, sd) matrix(rnorm(n * draws, mean, sd), n)
    size <- noisy(trees$density, 70) / 1000 * noisy(trees$d, 0.4)^2 * pmax(1, noisy(trees$h, 0.1 * trees$h))
    log_mass <- rep(intercepts, each = n) + rep(slopes, each = n) * log(size)
    apply(rowsum(exp(log_mass + noisy(0, 0.357)), trees$plot), 1, quantile, c(0.025, 0.5, 0.975))
  })[["elapsed"]]
}
