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

# Inventories with the sizes, means and sds in Tables 7 and 9 of Magnussen and Carillo Negrete (2015).
inventory <- function(n, d_mean, d_sd, h_mean, h_sd, smallest) {
  skewed <- function(p, mean, sd, least) round(least + qgamma(p, ((mean - least) / sd)^2, (mean - least) / sd^2), 1)
  z <- sample(qnorm(ppoints(n)))
  data.frame(dbh_cm = skewed(pnorm(z), d_mean, d_sd, smallest), height_m = skewed(pnorm(0.8 * z + 0.6 * rnorm(n)), h_mean, h_sd, 1.3))
}
mexico <- list(
  "Guazuma ulmifolia" = c(177, 12.9, 5.1, 5.5, 2.4), "Inga vera" = c(37, 17.1, 9.5, 12.0, 4.1),
  "Ochroma pyramidale" = c(144, 13.9, 6.2, 10.1, 2.6), "Trichospermum mexicanum" = c(612, 13.9, 6.5, 9.6, 3.3),
  "Quercus castanea" = c(416, 16.6, 7.7, 7.1, 2.6), "Quercus laeta" = c(37, 17.2, 8.5, 9.5, 3.2),
  "Quercus spp." = c(420, 16.6, 7.7, 7.0, 2.6)
)
save(do.call(rbind, lapply(names(mexico), function(s) cbind(species = s, do.call(inventory, as.list(c(mexico[[s]], 7.5)))))), "mexico")
save(inventory(1595, 35, 15, 25, 7, 7), "german-beech")
