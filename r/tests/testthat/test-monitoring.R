skip_if_not(tm_available(), "the treemass program is not installed")

quietly <- function(call) suppressMessages(suppressWarnings(call))
first <- data.frame(
  date = as.Date("2015-06-01"), plot = rep(1:6, each = 4), tree = 1:4, status = "alive", dbh_cm = 11:34
)
second <- transform(
  first,
  date = date + 365 * (3 + plot), dbh_cm = dbh_cm + 3, status = ifelse(dbh_cm == 12, "dead", "alive")
)
plots <- data.frame(plot = 1:6, stratum = c("young", "old"), area = 0.01, stratum_area = c(30, 70))

test_that("a change has flows, classes, a series, contrasts and draws", {
  result <- quietly(tm_predict(
    rbind(first, second), "brown-1997-moist",
    plots = plots, since = "previous", every_visit = TRUE, by = c("d:10,20", "tree"), contrasts = TRUE,
    save_draws = TRUE, draws = 400, no_report = TRUE
  ))
  yearly <- function(table) table[table$stratum == "all" & table$quantity == "agb_per_ha_per_year", ]
  net <- yearly(result$change)$mean
  expect_equal(sum(yearly(result$flows)$mean), net)
  expect_equal(sum(yearly(result$change_by)$mean), 2 * net)
  expect_equal(mean(yearly(result$change_draws)$value), net)
  expect_length(unique(result$series$visit), 2)
  expect_equal(result$contrasts$to, "old")
  expect_equal(nrow(result$earlier_trees), nrow(first))
})

test_that("listed plots of another turn are left out, with a warning", {
  turns <- transform(first, date = NULL, year = 2015 + (plot > 4))
  stock <- function(trees, listed) {
    tm_predict(trees, "brown-1997-moist", plots = plots[listed, ], visit = "2015", draws = 50, no_report = TRUE)
  }
  listed <- quietly(stock(turns, 1:6))
  expect_true("plots_in_turns" %in% listed$notices$code)
  expect_equal(listed$totals$mean, quietly(stock(turns[turns$plot <= 4, ], 1:4))$totals$mean)
})

test_that("visits with names are ordered by their dates", {
  named <- rbind(cbind(second, visit = "Endline"), cbind(first, visit = "Start"))
  change <- function(visit, since) {
    quietly(tm_predict(named, "brown-1997-moist", plots = plots, visit = visit, since = since, no_report = TRUE))$change
  }
  expect_true(all(change("Endline", "Start")$mean > 0))
  expect_error(change("Start", "Endline"), "Swap the two visits")
})

test_that("a plan names the plots of each stratum", {
  design <- quietly(tm_plan(first, "brown-1997-moist", plots = plots, target = "20%", no_report = TRUE))$design
  required <- design[design$errors == "required", ]
  expect_equal(sum(required$plots[required$stratum != "all"]), required$plots[required$stratum == "all"])
})

test_that("codes, further stems and nested plots are given as named vectors", {
  trees <- data.frame(plot = c(1, 1, 2, 2), dbh = c(30, 25, 12, 40), dbh2 = c(10, NA, NA, NA), STATID = c(1, 2, 1, 1))
  totals <- quietly(tm_predict(
    trees, "zell-beech-d",
    column = c(status = "STATID"), codes = c(living = "1", dead = "2"), area = 0.05, area_under = c("20" = "100m2"),
    draws = 50, no_report = TRUE
  ))$totals
  mass <- function(d) sum(0.1527 * d^2.4511)
  expect_equal(totals$mean[2], (mass(c(30, 40)) / 0.05 + mass(c(10, 12)) / 0.01) / 2000, tolerance = 1e-4)
})
