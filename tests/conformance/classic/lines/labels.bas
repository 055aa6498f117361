goto 7
print "no"
7:

8
9: print "yes"
