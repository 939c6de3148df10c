# Writes what R 4.2 gives on the simulated example tables. Run it from this folder.
suppressMessages({library(lme4); library(nlme); library(systemfit)})
read <- function(name) read.csv(paste0("../../../../configs/data/simulated-", name, ".csv"))
t <- transform(read("studies"), d = dbh_cm, h = height_m, age = age_years, agb = agb_kg)
small <- lm(log(agb) ~ log(d), t)
large <- lm(log(agb) ~ log(d) + log(h) + log(age), t)
each_study <- lm(log(agb) ~ study * log(d), t)
nonlinear <- nls(agb ~ b0 * d^b1 * h^b2, t, list(b0 = 0.06, b1 = 2, b2 = 0.7), control = list(tol = 1e-7))
power <- gls(agb ~ I(d^2 * h), t, weights = varPower(form = ~ I(d^2 * h)), method = "ML")
correlated <- gls(log(agb) ~ log(d), t, correlation = corCompSymm(form = ~ 1 | study), method = "ML")
mixed <- lmer(log(agb) ~ log(d) + log(h) + (1 + log(d) | study), t, control = lmerControl(optimizer = "bobyqa"))
student <- optim(c(0, 0.025, 0.1, 1), function(p) {
  s <- p[3] * (t$d^2 * t$h / 40)^0.9 * sqrt(exp(p[4]) / (2 + exp(p[4])))
  -sum(dt((t$agb - p[1] - p[2] * t$d^2 * t$h) / s, 2 + exp(p[4]), log = TRUE) - log(s))
}, control = list(reltol = 1e-14, maxit = 20000, parscale = c(1, 0.001, 0.01, 1)))

# Henderson's equations give the variance of a known group's prediction, at d = 30 and h = 25.
X <- getME(mixed, "X"); Z <- as.matrix(getME(mixed, "Z")); G <- kronecker(diag(10), VarCorr(mixed)$study)
C <- solve(crossprod(cbind(X, Z)) / sigma(mixed)^2 + as.matrix(Matrix::bdiag(0 * diag(3), solve(G))))
w <- c(1, log(30), log(25), 1, log(30), rep(0, 18))

# Dividing each equation by its sd's shape makes the weighted system an unweighted one.
e <- transform(read("eucalypts"), x = (dbh_cm / 100)^2 * height_m)
system <- systemfit(list(
  stem = I(stem_kg / x^0.87) ~ 0 + I(x^-0.87) + I(x^0.13) + I(age_months * x^0.13),
  roots = I(roots_kg / x^0.46) ~ 0 + I(x^-0.46) + I(x^0.54)
), "SUR", data = e)
fitted_total <- fitted(system)$stem * e$x^0.87 + fitted(system)$roots * e$x^0.46
percent <- 100 * (fitted_total / (e$stem_kg + e$roots_kg) - 1)

values <- list(
  lm = c(coef(large), sqrt(diag(vcov(large))), coef(summary(large))[4, 4], summary(large)$r.squared, sigma(large), logLik(large), AIC(large), BIC(large)),
  nls = c(coef(nonlinear), sqrt(diag(vcov(nonlinear))), logLik(nonlinear)),
  power = c(coef(power), sigma(power), coef(power$modelStruct$varStruct), logLik(power)),
  correlated = c(coef(correlated), sigma(correlated), coef(correlated$modelStruct$corStruct, unconstrained = FALSE), logLik(correlated)),
  student = c(student$par[1:3], 2 + exp(student$par[4]), -student$value),
  nested = c(2 * (logLik(large) - logLik(small)), unlist(anova(small, large)[2, c("F", "Pr(>F)")])),
  stands = c(unlist(anova(small, each_study)[2, c("F", "Pr(>F)")]), AIC(small) - AIC(each_study)),
  furnival = sigma(large) * exp(mean(log(t$agb))),
  mixed = c(fixef(mixed), sigma(mixed), VarCorr(mixed)$study[c(1, 2, 4)], logLik(mixed), unlist(ranef(mixed)$study["study 1", ]), mean(exp(resid(mixed))), w %*% C %*% w),
  system = c(coef(system), sqrt(diag(vcov(system))), vcov(system)[2, 5], cov2cor(system$residCov)[1, 2], mean(percent), t.test(percent)$p.value)
)
writeLines(paste0(names(values), "=", sapply(values, function(v) paste(sprintf("%.10g", v), collapse = " "))), "../resources/reference.properties")
