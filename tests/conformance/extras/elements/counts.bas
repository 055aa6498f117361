dim c(3)
i = 1
for c(i + 1) = 7 downto i + 1 step 2 : print c(2); : next c(2)
print " "; c(2)
