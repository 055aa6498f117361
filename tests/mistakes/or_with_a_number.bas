x = 3
if x = 1 or 2 then print "small"
