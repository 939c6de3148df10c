\name{tm_calibrate}
\alias{tm_calibrate}
\alias{tm_recover}
\alias{tm_fit}
\alias{tm_model}
\title{Make or open a biomass model}
\description{
\code{tm_calibrate} joins a few felled trees with what is known of related species. \code{tm_recover} finds the errors of a
published equation. \code{tm_fit} fits an equation to many felled trees. \code{tm_model} names a model of the library, or opens a saved one.
}
\usage{
tm_calibrate(trees, species = NULL, density = NULL, prior = NULL, ..., config = NULL)
tm_recover(equation, r2, n, trees = NULL, ..., range = NULL, config = NULL)
tm_fit(trees, equation = NULL, ..., config = NULL)
tm_model(name = "world")
}
\arguments{
  \item{trees}{The felled trees, with their dry mass in kg. For \code{tm_recover}, standing trees of the species.}
  \item{species}{The Latin name, if the table has none.}
  \item{density}{The basic wood density in kg per cubic metre, if you know it.}
  \item{prior}{A model to start from.}
  \item{equation}{As it is printed, or for \code{tm_fit} with named parameters, as in \code{"a*d^b"}. Without it, the usual power laws compete.}
  \item{r2, n}{The published R-squared and number of trees.}
  \item{range}{The published ranges, as in \code{list(d = c(5, 50))}.}
  \item{\dots}{Any flag of the program, with underscores for hyphens: \code{seed = 2}, \code{where = "d >= 10"},
    \code{column = c(d = "Diam:mm")}. \code{TRUE} gives a flag without a value. See \link{treemass}.}
  \item{config}{A config of the program: its file, or the same as a list, in which data frames and models may stand for files.}
  \item{name}{An entry of the library, or a \code{model.json}. The world prior predicts any species from its name.}
}
\value{
A \code{treemass_model}: a list of the run's tables as data frames, such as \code{summary}, \code{equations} and \code{draws},
with \code{notices} and \code{trusted}. It holds its own files, so \code{saveRDS} keeps all of it.
}
\examples{
if (tm_available()) {
  tm_calibrate(tm_example("felled"), species = "Sorbus torminalis", no_report = TRUE)
}
}
