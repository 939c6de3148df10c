skip_if_not(tm_available(), "the treemass program is not installed")

quietly <- function(call) suppressMessages(suppressWarnings(call))
felled <- tm_example("felled")
standing <- tm_example("standing")
model <- quietly(tm_calibrate(felled, species = "Sorbus torminalis"))

test_that("the numbers are the command line's, also after saving", {
  folder <- scratch_folder()
  call_program(find_program(), c("init", "quickstart"), folder)
  call_program(find_program(), c(
    "calibrate", "--trees", "data/simulated-felled.csv", "--species", "Sorbus torminalis",
    "--predict", "data/simulated-standing.csv", "--area", "0.05", "--carbon", "--no-report", "--out", "own"
  ), folder)
  saveRDS(model, file.path(folder, "model.rds"))
  saved <- readRDS(file.path(folder, "model.rds"))
  stand <- quietly(predict(saved, standing, area = 0.05, carbon = TRUE, no_report = TRUE))
  for (name in c("model.json", "summary.csv")) {
    expect_identical(model$files[[name]], read_bytes(file.path(folder, "own", name)))
  }
  expect_identical(stand$totals, utils::read.csv(file.path(folder, "own", "totals.csv")))
  expect_identical(as.data.frame(stand)$upper, utils::read.csv(file.path(folder, "own", "trees.csv"))$upper)
  expect_output(print(stand), "co2_per_ha")
})

test_that("a fit on the log scale is that of lm", {
  fitted <- quietly(tm_fit(felled, "exp(a + b*log(d))", no_report = TRUE))
  reference <- summary(stats::lm(log(agb_kg) ~ log(dbh_cm), felled))$coefficients
  expect_equal(fitted$coefficients$estimate[1:2], unname(reference[, 1]), tolerance = 1e-6)
  expect_equal(fitted$coefficients$se[1:2], unname(reference[, 2]), tolerance = 1e-6)
})

test_that("a recovered equation predicts its own value, and notices carry their codes", {
  codes <- character()
  recovered <- withCallingHandlers(
    suppressMessages(tm_recover("0.1*d^2.4", r2 = 0.95, n = 20, range = list(d = c(5, 50)), no_report = TRUE)),
    treemass_warning = function(condition) {
      codes <<- c(codes, condition$code)
      invokeRestart("muffleWarning")
    }
  )
  expect_true("small_sample" %in% codes)
  expect_output(print(recovered), "made by recover")
  trees <- data.frame(plot = c("007", "-A"), d = c(12.345, 30))
  found <- quietly(predict(recovered, trees, no_report = TRUE, config = list(predict = list(level = 0.9))))$trees
  expect_equal(found$mean, 0.1 * trees$d^2.4)
  expect_identical(found$plot, trees$plot)
})

test_that("bad input is an error whose advice works", {
  trees <- data.frame(species = "Picea abies", dbh = c(310, 420, 250, 380))
  expect_error(predict(tm_model(), trees), "column = c(d = \"dbh:mm\")", fixed = TRUE, class = "treemass_bad_input")
  found <- quietly(predict(tm_model(), trees, column = c(d = "dbh:mm"), no_report = TRUE))
  expect_equal(found$trees$d_used, trees$dbh / 10)
})

test_that("a failed calibration warns, and says so when printed", {
  hasty <- list(sampler = list(warmup = 20, draws = 30))
  signalled <- tryCatch(
    withCallingHandlers(
      suppressMessages(tm_calibrate(felled, density = 600, no_report = TRUE, config = hasty)),
      treemass_warning = function(condition) invokeRestart("muffleWarning")
    ),
    treemass_untrusted = identity
  )
  expect_s3_class(signalled, "treemass_not_converged")
  expect_output(print(quietly(tm_calibrate(felled, density = 600, no_report = TRUE, config = hasty))), "DO NOT USE")
})

test_that("draws convert, and posterior finds the same diagnostics", {
  skip_if_not_installed("posterior")
  theirs <- posterior::summarise_draws(posterior::as_draws(model))
  expect_equal(as.numeric(theirs$rhat), model$summary$rhat, tolerance = 1e-6)
})

test_that("results are shown and written", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_true("traces" %in% plot(model))
  expect_error(plot(model, "none"), "traces", class = "treemass_bad_input")
  expect_output(print(summary(model)), "12 of 12 rows used")
  folder <- tempfile()
  expect_true(file.exists(tm_write(model, folder)))
  expect_error(tm_write(model, folder), "has files already")
})

test_that("the models of a config file are used", {
  config <- tempfile(fileext = ".json")
  writeLines('{"predict": {"models": "zell-beech"}}', config)
  expected <- quietly(predict(tm_model("zell-beech"), standing, no_report = TRUE))$totals
  expect_identical(quietly(predict(tm_model(), standing, config = config, no_report = TRUE))$totals, expected)
  expect_error(predict(model, standing, config = config), "models of its own", class = "treemass_bad_input")
})
