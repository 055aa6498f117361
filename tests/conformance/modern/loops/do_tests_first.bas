do while n < 2: n += 1: loop
do until n = 5: n += 1: loop
do until true: print "never": loop
print n
