dim c(2)
for c(0) = 1 to 2
for c(1) = 1 to 2 : print c(0); c(1), : next
next c(0)
print
