# Writes gstat_idw.csv: what gstat's idw gives on the meuse data. Each case has a column of
# estimates at the targets, and one of leave-one-out estimates at the points.
#   cd tests/references && Rscript make_gstat_idw.R
suppressMessages({library(sp); library(gstat)})
points <- read.csv("meuse.csv")
# Off the lattice, so that no two neighbours of a point are equally far from it.
points$x <- points$x + round(0.3 * sin(seq_len(nrow(points))), 3)
targets <- data.frame(x = points$x + 130.37, y = points$y - 170.11)
case <- function(power = 2, ...) {
  model <- gstat(formula = zinc ~ 1, locations = ~ x + y, data = points, set = list(idp = power), ...)
  list(estimate = idw(zinc ~ 1, ~ x + y, points, targets, idp = power, debug.level = 0, ...)$var1.pred,
       left_out = gstat.cv(model, verbose = FALSE, debug.level = 0)$var1.pred)
}
out <- data.frame(x = points$x, target = targets, all = case(), nearest = case(nmax = 12),
                  gentle = case(0.5, nmax = 5), steep = case(4), radius = case(maxdist = 250.5, nmin = 3))
names(out) <- sub(".", "_", names(out), fixed = TRUE)
write.csv(signif(out, 10), "gstat_idw.csv", row.names = FALSE, quote = FALSE, na = "")
