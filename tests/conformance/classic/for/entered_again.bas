10 for i = 1 to 2
n = n + 1
if n < 20 goto 10
next i
print n
