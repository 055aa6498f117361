dim c(2)
for c(i) = 1 to 3 : i = 1 : print c(0); : next
print c(1)
