for i = 1 to 2
for j = 1 to i
print i; j,
next j
next i
print "."
