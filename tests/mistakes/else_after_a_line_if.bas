a = 1
if a then print "yes"
else print "no"
