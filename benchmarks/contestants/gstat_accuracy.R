# gstat_accuracy.R: reads folds.csv (x, y, fold, z0, [z1], [drift]) and writes held_out.txt.
# In each fold, fit.variogram picks the best of four families from its own starting values.
suppressMessages({library(sp); library(gstat)})
points <- read.csv("folds.csv"); coordinates(points) <- ~x + y
result <- NULL
for (field in grep("^z", names(points), value = TRUE)) {
  formula <- as.formula(paste(field, "~", if ("drift" %in% names(points)) "drift" else "1"))
  both <- matrix(NA, length(points), 2)
  for (fold in unique(points$fold)) {
    held <- points$fold == fold
    empirical <- variogram(formula, points[!held, ])
    model <- suppressWarnings(fit.variogram(empirical, vgm(c("Exp", "Sph", "Gau", "Mat")), fit.kappa = TRUE, debug.level = 0))
    kriged <- suppressWarnings(krige(formula, points[!held, ], points[held, ], model, debug.level = 0))
    both[held, ] <- cbind(kriged$var1.pred, sqrt(pmax(kriged$var1.var, 0)))
  }
  result <- cbind(result, both)
}
write.table(result, "held_out.txt", row.names = FALSE, col.names = FALSE, na = "nan")
