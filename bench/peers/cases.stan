// Both benchmark models: the expansion of volume for spruce, and a power law for pine.
data {
  int n;
  int spruce;
  vector[n] agb;
  vector[n] v;
  vector[n] ld;
  vector[n] lh;
}
parameters {
  real<lower=0> scale;
  vector[2 + spruce] b;
  real<lower=0> sigma;
  real delta;
}
model {
  vector[n] fitted;
  sigma ~ lognormal(-1.5, 1);
  delta ~ normal(0.9, 0.2);
  if (spruce) {
    scale ~ normal(400, 50);
    b ~ normal([-1.6, 1.5, -2.9], [0.7, 1.0, 1.3]);
    fitted = scale * v .* (1 + inv_logit(b[1] + b[2] * ld + b[3] * lh));
    agb ~ normal(fitted, sigma * exp(delta * log(fitted)));
  } else {
    vector[n] log_fitted = log(scale) + b[1] * ld + b[2] * lh;
    scale ~ lognormal(-3, 1);
    b ~ normal([2, 0.8], 0.5);
    agb ~ normal(exp(log_fitted), sigma * exp(delta * log_fitted));
  }
}
