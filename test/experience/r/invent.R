# Invents the CSV files of this folder. Run it here with `Rscript invent.R`, and then run figures.R.
set.seed(1)
store <- function(rows, file) write.csv(rows, file, row.names = FALSE, quote = FALSE, na = "")

# The annuitants are observed from 2019 to 2021. Many dates fall on a day on which a count could slip.
lives <- 240
edges <- c("-01-01", "-02-28", "-02-29", "-03-01", "-12-31")
day_in <- function(years) {
  year <- sample(years, lives, replace = TRUE)
  any_day <- as.Date(paste0(year, "-01-01")) + sample(0:364, lives, replace = TRUE)
  edge <- as.Date(paste0(year, sample(edges, lives, replace = TRUE)), "%F")
  as.Date(ifelse(runif(lives) < 0.5 & !is.na(edge), edge, any_day))
}
entry <- day_in(2017:2021)
exit <- pmax(entry, day_in(2018:2024))
cause <- ifelse(exit > "2022-12-31", NA, sample(c("death", "death", "lapse"), lives, replace = TRUE))
store(data.frame(
  sex = sample(c("male", "female"), lives, replace = TRUE), born = day_in(1931:1932), entry,
  exit = replace(exit, is.na(cause), NA), cause, annuity_start = day_in(2012:2020),
  amount = sample(300:9000, lives, replace = TRUE)
), "records.csv")

# The men have many deaths, which scatter more than Poisson counts, and a trend that bends with age.
# The women have so few that some cells have none, and their trend is a line.
force <- function(age, male) ifelse(male, 0.011, 0.007) * exp(0.1 * (age - 65) + 0.12 * sin(age / 3))
cells <- expand.grid(age = 60:89, year = 2010:2019, sex = c("male", "female"))
male <- cells$sex == "male"
trend <- 0.025 - 0.0004 * (cells$age - 60) + male * 0.012 * sin(cells$age / 4)
cells$exposure <- round(ifelse(male, 20000, 250) * exp(-((cells$age - 66) / 17)^2) * runif(600, 0.9, 1.1), 1)
scatter <- exp(male * rnorm(600, sd = 0.04))
cells$deaths <- rpois(600, cells$exposure * force(cells$age, male) * exp(-trend * (cells$year - 2015)) * scatter)
store(cells, "cells.csv")
rates <- function(male) c(sprintf("%.6f", -expm1(-force(0:89, male))), "1")
store(data.frame(age = 0:90, male = rates(TRUE), female = rates(FALSE)), "table.csv")

# The mortality of the disabled falls quickly after the first year.
disabled <- expand.grid(duration = 1:6, age = 45:59, sex = "male")
disabled$exposure <- round(runif(90, 2000, 4000), 1)
shape <- with(disabled, 0.03 * (age - 45) + 0.2 * sin(age / 2) + 1.5 / duration)
disabled$deaths <- rpois(90, disabled$exposure * 0.015 * exp(shape))
store(disabled, "disabled.csv")
