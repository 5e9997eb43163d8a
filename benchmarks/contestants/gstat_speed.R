# gstat_speed.R WORK CELLS NEIGHBOURS: as python_contestants.py, but it writes result.txt.
suppressMessages({library(sp); library(gstat)})
arguments <- commandArgs(TRUE)
cells <- as.integer(arguments[2]); neighbours <- as.integer(arguments[3])
points <- read.csv("points.csv"); coordinates(points) <- ~x + y
if (arguments[1] == "variogram") {
  taken <- system.time(result <- variogram(ve ~ 1, points, width = 3000, cutoff = 45000)["gamma"])
} else {
  axis <- (seq_len(cells) - 0.5) * 1e5 / cells
  grid <- SpatialPoints(expand.grid(x = axis, y = axis))
  taken <- system.time(result <- krige(ve ~ 1, points, grid, vgm(1, "Exp", 1e4, 0.04), debug.level = 0,
                                       nmax = if (neighbours) neighbours else Inf)@data)
}
cat("SECONDS", taken[["elapsed"]], "\n")
write.table(result, "result.txt", row.names = FALSE, col.names = FALSE)
