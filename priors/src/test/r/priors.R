# Writes what R 4.2 gives for each prior's quantiles and log density. Run it from this folder.
rows <- function(json, d, p, q, lower = -Inf, upper = Inf) {
  probability <- c(0.001, 0.025, 0.3, 0.5, 0.975, 0.999)
  mass <- p(upper) - p(lower)
  x <- q(p(lower) + probability * mass)
  sprintf("%s|%g|%.15g|%.15g", json, probability, x, log(d(x) / mass))
}
family <- function(json, name, ..., shift = 0, stretch = 1, lower = -Inf, upper = Inf) {
  f <- function(prefix, x) get(paste0(prefix, name))(x, ...)
  bounds <- paste0(if (lower > -Inf) paste0(', "lower": ', lower), if (upper < Inf) paste0(', "upper": ', upper))
  rows(paste0('{"distribution": ', json, bounds, "}"), function(x) f("d", (x - shift) / stretch) / stretch,
       function(x) f("p", (x - shift) / stretch), function(u) shift + stretch * f("q", u), lower, upper)
}
writeLines(c(
  "prior|probability|quantile|log_density",
  family('"normal", "mean": 400, "sd": 50', "norm", 400, 50),
  family('"normal", "mean": 0, "sd": 2', "norm", 0, 2, lower = 0),
  family('"normal", "mean": 1, "sd": 1', "norm", 1, 1, lower = -9, upper = -7),
  family('"lognormal", "meanlog": -1.5, "sdlog": 1', "lnorm", -1.5, 1),
  family('"lognormal", "meanlog": 6, "sdlog": 0.12', "lnorm", 6, 0.12, upper = 420),
  family('"uniform", "lower": -2, "upper": 5', "unif", -2, 5),
  family('"gamma", "shape": 0.7, "rate": 3', "gamma", 0.7, rate = 3),
  family('"gamma", "shape": 2, "scale": 10', "gamma", 2, scale = 10, lower = 2),
  family('"beta", "shape1": 2, "shape2": 3', "beta", 2, 3),
  family('"beta", "shape1": 0.5, "shape2": 0.8', "beta", 0.5, 0.8, lower = 0.1, upper = 0.9),
  family('"student-t", "df": 3', "t", 3),
  family('"student-t", "df": 4.5, "location": 2, "scale": 0.3', "t", 4.5, shift = 2, stretch = 0.3, lower = 1.5),
  family('"weibull", "shape": 3.85, "scale": 187, "shift": 265', "weibull", 3.85, 187, shift = 265),
  family('"weibull", "shape": 0.9, "scale": 2', "weibull", 0.9, 2, upper = 5)
), "../resources/priors.csv")
