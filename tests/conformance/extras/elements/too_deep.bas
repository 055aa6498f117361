dim c(2)
for i = 1 to 2 : for c(0) = 1 to 2
for c(1) = 1 to 2
