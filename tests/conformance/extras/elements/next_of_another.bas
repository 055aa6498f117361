dim c(2)
for c(0) = 1 to 2
next c(1)
