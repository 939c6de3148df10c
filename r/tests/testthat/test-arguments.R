test_that("a missing program is explained", {
  before <- options(treemass.program = file.path(tempdir(), "none"))
  on.exit(options(before))
  expect_false(tm_available())
  expect_error(tm_fit(data.frame(d = 1)), "treemass.program", class = "treemass_not_installed")
})

test_that("tables keep every digit and every letter, whatever R's options", {
  before <- options(OutDec = ",", digits = 3)
  on.exit(options(before))
  table <- data.frame(d = c(0.1 + 0.2, 1 / 3, NA, 1e5), plot = factor(c("007", "a \"b\", c", NA, "F\u00f6hre")))
  back <- utils::read.csv(write_table(table, tempfile()), encoding = "UTF-8")
  expect_identical(back$d, table$d)
  expect_identical(back$plot, as.character(table$plot))
})

test_that("arguments become flags", {
  given <- list(carbon = TRUE, no_report = FALSE, r2 = c(fit = 0.9), column = c(d = "D:mm"), range = list(d = c(5, 50)))
  expect_identical(as_flags(given, tempdir()), c("--carbon", "--r2=0.9", "--column=d=D:mm", "--range=d=5:50"))
})

test_that("numbers that are text need their decimal mark", {
  trees <- data.frame(d = 12.5, area_m2 = "1.000")
  expect_error(as_flags(list(trees = trees), tempdir()), "area_m2", class = "treemass_bad_input")
  flags <- as_flags(list(trees = trees, decimal = ",", column = list(d = "D:mm")), tempdir())
  expect_identical(flags[-1], c("--decimal=,", "--column=d=D:mm"))
  expect_identical(readLines(file.path(tempdir(), "trees.csv"))[2], "\"12,5\",\"1.000\"")
})
