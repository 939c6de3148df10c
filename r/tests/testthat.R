library(testthat)
library(treemass)

test_check("treemass")
