# Writes meuse.csv and gstat.json: what gstat, lm and nlme give on the meuse data.
#   apt-get install r-cran-gstat r-cran-sp r-cran-nlme r-cran-jsonlite
#   cd tests/references && Rscript make_gstat.R
suppressMessages({library(sp); library(gstat); library(nlme); library(jsonlite)})
data(meuse); data(meuse.grid)
points <- data.frame(x = meuse$x, y = meuse$y, zinc = meuse$zinc, lzinc = log(meuse$zinc),
                     rdist = sqrt(meuse$dist), elev = meuse$elev,
                     sigma = 0.1 + 0.05 * (seq_len(nrow(meuse)) %% 5))
write.csv(points, "meuse.csv", row.names = FALSE)
# Off the lattice, so that no two neighbours are equally far from a target.
cells <- meuse.grid[seq(1, nrow(meuse.grid), 80), ]
targets <- data.frame(x = cells$x + 0.37, y = cells$y + 0.11, rdist = sqrt(cells$dist),
                      elev = 7 + 3 * cells$dist + sin(cells$x / 300))
out <- list(targets = targets)
centred <- function(frame) transform(frame, u = (x - 180000) / 1000, v = (y - 331500) / 1000)
points <- centred(points); targets <- centred(targets)

trends <- function(weights) {
  fits <- c(list(lm(lzinc ~ 1, points, weights = weights)),
            lapply(1:4, function(k) lm(lzinc ~ polym(u, v, degree = k), points, weights = weights)))
  lapply(1:4, function(k) {
    fit <- fits[[k + 1]]; whole <- anova(fits[[1]], fit); gain <- anova(fits[[k]], fit)
    list(order = k, ss_trend = whole$`Sum of Sq`[2], ss_residual = whole$RSS[2],
         df_trend = whole$Df[2], df_residual = whole$Res.Df[2], r2 = summary(fit)$r.squared,
         f = whole$F[2], p = whole$`Pr(>F)`[2], f_increment = gain$F[2], p_increment = gain$`Pr(>F)`[2])
  })
}
weights <- rep(1, nrow(points)); out$anova <- trends(weights)
weights <- 1 / points$sigma^2; out$weighted_anova <- trends(weights)
regression <- summary(lm(lzinc ~ rdist + elev, points))
out$regression <- list(r2 = regression$r.squared, f = regression$fstatistic[[1]],
                       residuals = unname(regression$residuals))

bins <- function(formula, ...) {
  v <- variogram(formula, ~x + y, points, width = 100, cutoff = 1500, ...)
  v <- v[v$dist > 0, ]
  list(azimuth = v$dir.hor, pairs = v$np, distance = v$dist, value = v$gamma)
}
out$variograms <- list(
  plain = bins(lzinc ~ 1), cressie = bins(lzinc ~ 1, cressie = TRUE),
  covariance = bins(lzinc ~ 1, covariogram = TRUE),
  four = bins(lzinc ~ 1, alpha = 45 * 0:3), eight = bins(lzinc ~ 1, alpha = 22.5 * 0:7),
  plane = bins(lzinc ~ u + v), drift = bins(lzinc ~ rdist))
wls <- fit.variogram(variogram(lzinc ~ 1, ~x + y, points, width = 100, cutoff = 1500), vgm(0.6, "Sph", 900, 0.05))
out$wls <- list(nugget = wls$psill[1], sill = wls$psill[2], range = wls$range[2])

reml <- function(correlation, to_range) {
  fit <- gls(lzinc ~ rdist, points, correlation(c(300, 0.2), ~x + y, nugget = TRUE), method = "REML")
  shape <- coef(fit$modelStruct$corStruct, unconstrained = FALSE)
  list(nugget = fit$sigma^2 * shape[[2]], sill = fit$sigma^2 * (1 - shape[[2]]), range = shape[[1]] * to_range,
       coefficient = coef(fit)[[2]], std_error = sqrt(vcov(fit)[2, 2]))
}
out$reml <- list(exponential = reml(corExp, 3), gaussian = reml(corGaus, sqrt(3)), spherical = reml(corSpher, 1))

spherical <- vgm(0.59, "Sph", 900, 0.05)
matern_root <- function(shape) uniroot(function(s) log(shape(s)) - s + 3, c(1, 9), tol = 1e-14)$root
cases <- list(
  ordinary = list(lzinc ~ 1, spherical), simple = list(lzinc ~ 1, spherical, beta = 5.9),
  universal = list(lzinc ~ u + v, spherical),
  quadratic = list(lzinc ~ u + v + I(u^2) + I(u * v) + I(v^2), spherical),
  one_drift = list(lzinc ~ rdist, spherical), two_drifts = list(lzinc ~ rdist + elev, spherical),
  drift_and_plane = list(lzinc ~ rdist + u + v, spherical),
  anisotropic = list(lzinc ~ 1, vgm(0.59, "Sph", 900, 0.05, anis = c(30, 0.5))),
  nearest = list(lzinc ~ 1, spherical, nmax = 12), nearest_drift = list(lzinc ~ rdist, spherical, nmax = 24),
  nearest_simple = list(lzinc ~ 1, spherical, nmax = 12, beta = 5.9),
  radius = list(lzinc ~ 1, spherical, maxdist = 250.5, nmin = 3),
  exponential = list(lzinc ~ 1, vgm(0.59, "Exp", 300, 0.05)),
  gaussian = list(lzinc ~ 1, vgm(0.59, "Gau", 900 / sqrt(3), 0.05)),
  circular = list(lzinc ~ 1, vgm(0.59, "Cir", 900, 0.05)),
  matern32 = list(lzinc ~ 1, vgm(0.59, "Mat", 900 / matern_root(function(s) 1 + s), 0.05, kappa = 1.5)),
  matern52 = list(lzinc ~ 1, vgm(0.59, "Mat", 900 / matern_root(function(s) 1 + s + s^2 / 3), 0.05, kappa = 2.5)),
  linear = list(lzinc ~ 1, vgm(0.59 / 900, "Lin", 0, 0.05)),
  power = list(lzinc ~ 1, vgm(0.59 / 900^1.5, "Pow", 1.5, 0.05)),
  nested = list(lzinc ~ 1, vgm(0.2, "Exp", 100, anis = c(120, 0.4), add.to = vgm(0.4, "Sph", 1200, 0.05, anis = c(30, 0.5)))),
  sigmas = list(lzinc ~ 1, spherical, weights = 1 / points$sigma^2))
out$kriging <- lapply(cases, function(case) {
  k <- do.call(krige, c(list(case[[1]], ~x + y, points, targets, case[[2]], debug.level = 0), case[-(1:2)]))
  list(estimate = k$var1.pred, variance = k$var1.var)
})
block <- krige(lzinc ~ 1, ~x + y, points, targets, spherical, debug.level = 0,
               block = expand.grid(x = seq(-97.5, 97.5, 5), y = seq(-97.5, 97.5, 5)))
out$block <- list(estimate = block$var1.pred, variance = block$var1.var)
out$leave_one_out <- lapply(cases[c("ordinary", "simple", "universal", "two_drifts", "nearest")], function(case) {
  k <- do.call(krige.cv, c(list(case[[1]], ~x + y, points, case[[2]], verbose = FALSE), case[-(1:2)]))
  list(estimate = k$var1.pred, variance = k$var1.var)
})
writeLines(toJSON(out, digits = I(12), auto_unbox = TRUE, na = "null", dataframe = "columns"), "gstat.json")
