# Writes soils_statistics.tsv, the expected values of test_studies.py, with R 4.2.2 and vegan 2.6-4:
#   Rscript soils_statistics.R DATA_FOLDER > soils_statistics.tsv
suppressMessages(library(vegan))
folder <- file.path(commandArgs(TRUE)[1], "studies")
report <- read.csv(file.path(folder, "soils.csv"))
design <- read.csv(file.path(folder, "soils_samples.csv"), check.names = FALSE)
design$Plot <- paste0(design$Location, design$`Crop/Flora`)
rows <- as.matrix(report[report$C > 0 & report$C13 == 0, design$SampleID])
rownames(rows) <- seq_len(nrow(rows))
shares <- 100 * t(rows) / colSums(rows)
distances <- vegdist(shares)

cat("column\tvariable\tname\tvalue\n")
put <- function(column, variable, ...) {
  values <- list(...)
  for (name in names(values)) cat(sprintf("%s\t%s\t%s\t%.9g\n", column, variable, name, values[[name]]))
}
set.seed(1)
for (column in c("Location", "Crop/Flora", "Plot")) {
  group <- factor(design[[column]])
  fit <- adonis2(distances ~ group, permutations = 9999)
  put(column, "permanova", statistic = fit$F[1], r2 = fit$R2[1], p_value = fit$`Pr(>F)`[1])
  fit <- anova(betadisper(distances, group))
  put(column, "dispersion", statistic = fit$`F value`[1], p_value = fit$`Pr(>F)`[1])
}

# Features in all samples, and in a part of them, which have tied zeros.
found <- colSums(shares > 0)
location <- factor(design$Location)
plot <- factor(design$Plot)
tested <- which(found >= 2)
rank_tests <- lapply(tested, function(i) suppressWarnings(wilcox.test(shares[location == "W", i], shares[location == "M", i])))
q_values <- p.adjust(sapply(rank_tests, `[[`, "p.value"), "BH")
for (i in c(which(found == 20)[c(1, 400)], which(found == 14)[c(1, 90)])) {
  x <- shares[, i]
  at <- match(i, tested)
  fit <- t.test(x[x > 0 & location == "W"], x[x > 0 & location == "M"], var.equal = TRUE)
  put("Location", i, rank_statistic = rank_tests[[at]]$statistic, rank_p_value = rank_tests[[at]]$p.value,
      rank_q_value = q_values[at], t_statistic = fit$statistic, t_p_value = fit$p.value)
  fit <- cor.test(x, design$Block, method = "spearman", exact = FALSE)
  put("Location", i, rho_Block = fit$estimate, p_value_Block = fit$p.value)
  fit <- kruskal.test(x, plot)
  put("Plot", i, rank_statistic = fit$statistic, rank_p_value = fit$p.value)
  if (all(x > 0)) {
    fit <- oneway.test(x ~ plot, var.equal = TRUE)
    put("Plot", i, t_statistic = fit$statistic, t_p_value = fit$p.value)
  }
}
