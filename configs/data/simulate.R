# Writes the simulated example tables in this folder. None of these trees is real.
# Run it from here: Rscript simulate.R
set.seed(1)
save <- function(trees, name) write.csv(trees, paste0("simulated-", name, ".csv"), row.names = FALSE, quote = FALSE, na = "")
height <- function(d) round(1.3 + (d / (1.6 + 0.29 * d))^3 * exp(rnorm(length(d), 0, 0.08)), 1)
weigh <- function(fitted, sigma = 0.2, delta = 0.9) round(rnorm(length(fitted), fitted, sigma * fitted^delta), 1)

# The quickstart: a species with a wood density of 560 kg/m3.
d <- round(seq(10, 52, length.out = 12) + runif(12, -1.5, 1.5), 1)
h <- height(d)
volume <- exp(-1.179) * (d / 20)^1.862 * (h / 20)^1.006
agb <- weigh(560 * volume * (1 + plogis(-1.4 + 1.5 * log(d / 20) - 2.6 * log(h / 20))))
save(data.frame(tree = 1:12, dbh_cm = d, height_m = h, agb_kg = agb), "felled")
d <- round(8 + rgamma(60, 4, 0.2), 1)
save(data.frame(tree = 1:60, plot = rep(LETTERS[1:4], each = 15), dbh_cm = d, height_m = height(d)), "standing")

# Forty trees from each of Zell's three models, with their solid volume.
zell <- function(name, mass) {
  d <- round(runif(40, 12, 60), 1)
  h <- height(d)
  age <- round(d * exp(rnorm(40, log(2.6), 0.25)))
  v <- round(pi * (d / 200)^2 * h * rnorm(40, 0.47, 0.025), 3)
  save(data.frame(dbh_cm = d, height_m = h, age_years = age, volume_m3 = v, agb_kg = weigh(mass(d, h, age, v))), name)
}
zell("spruce", function(d, h, age, v) (430 - 40 * log(5 * d / age)) * v * (1 + plogis(-0.04 * h - 0.0004 * d * h)))
zell("beech", function(d, h, age, v) 570 * v * (1 + plogis(-0.4 * log(age) + 0.0001 * d * h)))
zell("pine", function(d, h, age, v) 410 * v * (1 + plogis(-0.55 * log(h))))
