# gstat's automatic chain for each field: the best of four variogram families, then kriging with
# errors. It neither validates nor gives strain. Above 1,000 points it uses the nearest 32.
suppressMessages({library(sp); library(gstat)})
points <- read.csv("peer_points.csv"); coordinates(points) <- ~x + y
numbers <- readBin("peer_cells.bin", "double", file.size("peer_cells.bin") / 8)
cells <- SpatialPoints(matrix(numbers, ncol = 2, byrow = TRUE))
for (field in names(points)) {
  formula <- as.formula(paste(field, "~ 1"))
  families <- vgm(c("Exp", "Sph", "Gau", "Mat"))
  model <- suppressWarnings(fit.variogram(variogram(formula, points), families, fit.kappa = TRUE, debug.level = 0))
  kriged <- krige(formula, points, cells, model, nmax = if (length(points) > 1000) 32 else Inf, debug.level = 0)
  writeBin(c(kriged$var1.pred, kriged$var1.var), "peer_map.bin")
}
