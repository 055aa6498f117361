if 1 = 1 or 1 / a = 1 then print "y"
