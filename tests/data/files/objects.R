# Writes objects.RData, whose objects rdata cannot write. It needs the packages Matrix, haven and bit64.
m <- matrix(1:12, 3, dimnames = list(c("x", "y", "z"), paste0("c", 1:4)))
setClass("Assay", representation(counts = "ANY"))
counts <- as(m + 0, "CsparseMatrix")
names(counts@Dimnames) <- c("", "")
assay <- new("Assay", counts = counts)
partly_named <- list(m, b = m[1:2, ], m[, 1:2])
crossed <- table(c(1, 2, 2), c(1, 2, 2))
words <- matrix(c("no", "yes", "yes", NA, "no", "no"), 3)
box <- new.env()
box$itself <- box
box$inner <- m * 2

frame <- data.frame(a = 1:3, a = 4:6, check.names = FALSE)
frame$series <- ts(c(7, 8, 9), start = 2001)
frame$big <- bit64::as.integer64(c(10, NA, 30))
frame$scaled <- scale(c(1, 2, 3))
frame$pair <- m[, 1:2]
frame$nested <- list(1, 2:3, "x")
frame$day <- as.Date("2020-01-01") + c(0, 0, 1)

labels <- c(low = 1, mid = 2, high = 3, `Not asked` = 9)
survey <- data.frame(
  q1 = haven::labelled_spss(c(1, 2, 3, 9), labels, na_values = 9, label = "First question"),
  q2 = haven::labelled_spss(c(3, 98, 1, 2), labels, na_range = c(90, Inf)),
  q3 = haven::labelled(c(1, haven::tagged_na("a"), 2, 2), c(tea = 1, milk = 2, refused = haven::tagged_na("a")))
)

compiled <- compiler::cmpfun(function(x) x + 1)
borrowed <- base::paste
bytes <- as.raw(1:5)
fit <- lm(a ~ series, frame[c(1, 3)])
save(list = ls(), file = "objects.RData")
