do: print "once": loop while false
do: n += 1: loop until n = 3
print n
