n = 6
if n and 1 then print "odd"
