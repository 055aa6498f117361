dim c(2)
for c(1) = 1 to 2 : dim c(1)
next
