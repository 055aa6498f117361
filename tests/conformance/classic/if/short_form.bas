if 1 = 1 goto 10
print "no"
10 if 2 > 1 a = 3
print a
