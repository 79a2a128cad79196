# Writes figures.json: what R's own functions make of the invented CSV files. ../against-r.test.ts reads it.
# Run it here with `Rscript figures.R && npx biome format --write figures.json`. It needs R 4.5, jsonlite and these:
suppressPackageStartupMessages({
  library(survival)
  library(mgcv)
  library(gnm)
})
options(warn = 2)

by <- function(...) {
  calls <- c(...)
  paste0(calls, " ", sapply(sub("::.*", "", calls), packageDescription, fields = "Version"), collapse = ", ")
}
tight <- glm.control(epsilon = 1e-11, maxit = 200)
roughness <- function(n, order = 2) crossprod(diff(diag(n), differences = order))

# mgcv fits the columns of X under the given penalties. Without `sp`, it chooses their weights by marginal likelihood.
penalised <- function(y, X, penalties, family, sp = NULL, w = rep(1, length(y)), ...) {
  search <- if (is.null(sp)) list(conv.tol = 1e-10) else list()
  control <- gam.control(epsilon = 1e-9, newton = search, scale.est = "pearson")
  penalties <- list(X = c(penalties, list(sp = sp)))
  gam(y ~ 0 + X, family, weights = w, paraPen = penalties, method = "REML", control = control, ...)
}

# The cells of a study. Each life has its own anniversaries, so pyears takes one life at a time.
dates <- c(born = "Date", entry = "Date", exit = "Date", annuity_start = "Date")
records <- read.csv("records.csv", na.strings = "", colClasses = dates)
year_starts <- as.Date(paste0(2019:2022, "-01-01"))
cells_of <- function(life) {
  anniversaries <- function(day, n) as.numeric(seq(day, by = "year", length.out = n))
  entry <- as.numeric(life$entry)
  year <- tcut(entry, as.numeric(year_starts), 2019:2021)
  age <- tcut(entry, anniversaries(life$born, 101), 0:99)
  duration <- tcut(entry, c(0, anniversaries(life$annuity_start, 6), 1e5), 0:6)
  # The day of exit counts, so the observation ends with the start of the next day.
  days <- as.numeric(min(life$exit, as.Date("2030-01-01"), na.rm = TRUE)) + 1 - entry
  fit <- pyears(Surv(days, life$cause %in% "death") ~ year + age + duration, scale = 1)
  found <- as.data.frame.table(fit$pyears, responseName = "days", stringsAsFactors = FALSE)
  found <- cbind(found, deaths = c(fit$event), sex = life$sex, amount = life$amount, born = format(life$born, "%Y"))
  type.convert(found[found$days > 0, ], as.is = TRUE)
}
counted <- do.call(rbind, lapply(split(records, seq_len(nrow(records))), cells_of))
counted$exposure <- counted$days / as.numeric(diff(year_starts))[counted$year - 2018]
counted <- transform(counted, exposureAmount = exposure * amount, deathsAmount = deaths * amount)
counted$cell <- with(counted, paste(sex, born, year, age, duration))
counted <- aggregate(cbind(exposure, deaths, exposureAmount, deathsAmount) ~ cell, counted, sum)
count <- c(by = by("survival::pyears"), counted)

# Actual against expected.
cells <- read.csv("cells.csv")
men <- subset(cells, sex == "male")
women <- subset(cells, sex == "female")
table <- read.csv("table.csv")
cells$expected <- with(cells, -exposure * log1p(-ifelse(sex == "male", table$male[age + 1], table$female[age + 1])))
level_of <- function(own) with(poisson.test(sum(own$deaths), sum(own$expected)), c(estimate, conf.int))
by_year <- aggregate(cbind(deaths, expected) ~ year, cells, sum)
drift <- glm(deaths ~ I(year - 2015), quasipoisson, by_year, offset = log(expected), control = tight)
study <- list(
  by = by("stats::poisson.test", "stats::glm"),
  level = lapply(split(cells, cells$sex), level_of),
  faster = -expm1(c(coef(drift)[2], rev(confint.default(drift)[2, ]))),
  dispersion = summary(drift)$dispersion
)

# The graduations. Each age has a coefficient of its own, so the penalty is Whittaker and Henderson's.
by_age <- aggregate(cbind(deaths, exposure) ~ age, men, sum)
by_age <- transform(by_age, lives = exposure + deaths / 2, q = deaths / (exposure + deaths / 2))
graduated <- function(own, penalties, sp = NULL) {
  fit <- penalised(own$deaths, diag(nrow(own)), penalties, poisson, sp, offset = log(own$exposure))
  # The tests' tolerance for a chosen λ rests on this curvature of −ln(marginal likelihood) over ln λ.
  if (is.null(sp)) stopifnot(eigen(fit$outer.info$hess)$values > 0.5)
  list(smoothing = I(if (is.null(sp)) fit$sp else sp), parameters = sum(fit$edf), forces = exp(coef(fit)))
}
whittaker <- function(y, w, g) penalised(y, diag(30), list(roughness(30)), gaussian, g, w / sum(w), scale = 1)
disabled <- read.csv("disabled.csv")
both_ways <- list(roughness(15) %x% diag(6), diag(15) %x% roughness(6))
graduation <- list(
  by = by("mgcv::gam"),
  chosen = lapply(1:3, function(order) graduated(by_age, list(roughness(30, order)))$smoothing),
  given = lapply(1:3, function(order) graduated(by_age, list(roughness(30, order)), 1000)),
  whittaker = with(whittaker(by_age$q, by_age$lives, 0.5), list(parameters = sum(edf), rates = coefficients)),
  disabledChosen = graduated(disabled, both_ways)$smoothing,
  disabledGiven = graduated(disabled, both_ways, c(300, 20))
)

# The laws of old ages. Four are linear under one of R's links, and gnm fits the force of the other three.
link <- function(name, ...) structure(list(name = name, valideta = function(eta) TRUE, ...), class = "link-glm")
force_link <- link("force",
  linkfun = function(q) -log1p(-q), linkinv = function(mu) -expm1(-mu), mu.eta = function(mu) exp(-mu)
)
by_age$x <- (by_age$age - 75) / 10
linear_law <- function(formula, link) fitted(glm(formula, quasibinomial(link), by_age, lives, control = tight))
force_law <- function(force, start) {
  Force <<- structure(class = "nonlin", function(x) {
    list(predictors = lapply(start, function(...) 1), variables = list(substitute(x)), term = function(parameters, x) {
      do.call(sprintf, as.list(c(force, x, parameters)))
    })
  })
  fit <- gnm(q ~ 0 + Force(x),
    family = quasibinomial(force_link), data = by_age, weights = lives, start = start, tolerance = 1e-9, verbose = FALSE
  )
  stopifnot(fit$converged)
  fitted(fit)
}
laws <- list(by = by("stats::glm", "gnm::gnm"), rates = list(
  gompertz = linear_law(q ~ x, "cloglog"),
  quadratic = linear_law(q ~ x + I(x^2), "cloglog"),
  weibull = linear_law(q ~ log(age + 0.5), "cloglog"),
  "heligman-pollard" = linear_law(q ~ x, "logit"),
  kannisto = force_law("1 / (1 + exp(-%2$s - %3$s * %1$s))", c(a = -3.5, b = 1)),
  "kannisto-makeham" = force_law("1 / (1 + exp(-%2$s - %3$s * %1$s)) + %4$s", c(a = -3.5, b = 1, c = 0)),
  logistic = force_law("1 / (%4$s + exp(-%2$s - %3$s * %1$s)) + %5$s", c(a = -3.5, b = 1, alpha = 1, c = 0))
))

# The trends of ln q. One year is left out, so that the years are not evenly spaced.
history <- transform(subset(men, year != 2017), ln_q = log(deaths / (exposure + deaths / 2)), t = year - 2015)
lines <- coef(summary(lm(ln_q ~ 0 + factor(age) + factor(age):t, history)))[31:60, ]
ln_q <- unclass(xtabs(ln_q ~ year + age, history))
first_component <- function(scale) {
  fit <- prcomp(ln_q, scale. = scale, rank. = 1)
  b <- fit$rotation[, 1] * if (isFALSE(scale)) 1 else scale
  k <- fit$x[, 1]
  list(F = -b * coef(lm(k ~ unique(history$t)))[2], k = k * sum(b), residuals = sweep(ln_q, 2, fit$center) - k %o% b)
}
plain <- first_component(FALSE)
trend <- list(
  by = by("stats::lm", "stats::prcomp", "mgcv::gam"),
  logLinear = -lines[, "Estimate"],
  standardError = lines[1, "Std. Error"],
  smoothed = coef(whittaker(-lines[, "Estimate"], rep(1, 30), 0.25)),
  leeCarter = plain[c("F", "k")],
  scaled = first_component(apply(plain$residuals, 2, sd))[c("F", "k")]
)

# The Poisson trend is a GLM of the force with the link ln q. mgcv needs the link's higher derivatives too.
ln_q_of <- quote(log(1 - exp(-mu)))
derivative <- function(n) as.function(c(alist(mu = ), Reduce(function(f, ...) D(f, "mu"), seq_len(n), ln_q_of)))
ln_q_link <- link("ln q",
  linkfun = derivative(0), linkinv = function(eta) -log1p(-exp(eta)), mu.eta = function(eta) 1 / expm1(-eta)
)
on_ln_q <- quasipoisson(ln_q_link)
on_ln_q[c("d2link", "d3link", "d4link")] <- lapply(2:4, derivative)
poisson_glm <- function(formula, own) {
  glm(formula, on_ln_q, own, exposure, mustart = (deaths + 0.5) / exposure, control = tight)
}

# The mean improvement gets its 95 % margin by the delta method.
with_margins <- function(F, covariance) {
  slopes <- exp(-F) / length(F)
  margin <- function(variance) qnorm(0.975) * sqrt(variance)
  of_mean <- c(slopes %*% covariance %*% slopes)
  list(F = F, margins = margin(diag(covariance)), mean = mean(-expm1(-F)), margin = margin(of_mean))
}

# The women's deaths show no bend, so F is a line in age. These margins are those of a dispersion of 1.
line <- poisson_glm(deaths / exposure ~ 0 + factor(age) + I(2015 - year) + I((2015 - year) * age), women)
along <- cbind(1, 60:89)
thin <- with_margins(c(along %*% coef(line)[31:32]), along %*% vcov(line, dispersion = 1)[31:32, 31:32] %*% t(along))

# tafelwerk tries λ in half decades of the mean information on an age's F. mgcv gets the same candidates for the men,
# and chooses among them by its own marginal likelihood, with its own estimate of the dispersion.
men$w <- poisson_glm(deaths / exposure ~ factor(age), men)$weights
unit <- deviance(lm(year ~ factor(age), men, weights = w)) / 30
ages <- model.matrix(~ 0 + factor(age), men)
X <- cbind(ages, ages * (2015 - men$year))
of_F <- list(diag(0:1) %x% roughness(30))
fits <- lapply(unit * 10^seq(6, -2, -0.5), function(sp) {
  with(men, penalised(deaths / exposure, X, of_F, on_ln_q, sp, exposure, mustart = (deaths + 0.5) / exposure))
})
best <- fits[[which.min(sapply(fits, `[[`, "gcv.ubre"))]]
ample <- c(with_margins(coef(best)[31:60], vcov(best)[31:60, 31:60]), dispersion = best$sig2)

jsonlite::write_json(list(
  R = R.version.string,
  sha256 = as.list(tools::sha256sum(Sys.glob("*.csv"))),
  count = count, study = study, graduation = graduation, laws = laws, trend = trend,
  poissonTrend = list(by = by("stats::glm", "mgcv::gam"), thin = thin, ample = ample)
), "figures.json", auto_unbox = TRUE, digits = I(13), pretty = TRUE)
