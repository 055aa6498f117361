dim c(2)
10 for c(1) = 1 to 9 : n = n + 1 : if n < 20 goto 10
if c(1) = 3 then exit
next c(1)
for i = 1 to 2 : for c(0) = 1 to 2 : next i
print n, c(1), i
next
