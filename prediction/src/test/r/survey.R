# The reference values of InventoryTest: Mg/ha of seven plots in two strata of 100 and 300 ha.
library(survey)
plots <- data.frame(
  stratum = c("a", "a", "a", "b", "b", "b", "b"),
  mass = c(2 * (10 + 20), 2 * 25, 0, 2 * (40 + 12), 2 * 33, 2 * (18 + 19), 2 * 61) / 0.05 / 1000,
  weight = c(rep(100 / 3, 3), rep(300 / 4, 4))
)
options(digits = 10)
stratified <- svydesign(~1, strata = ~stratum, weights = ~weight, data = plots)
for (estimate in list(svymean(~mass, stratified), svytotal(~mass, stratified),
                      svymean(~mass, svydesign(~1, weights = ~1, data = plots)))) {
  print(c(coef(estimate), SE(estimate)))
}
