if 1 = 1 or 1 = 2 and 1 = 2 then print "y" else print "n"
if 1 = 2 and 1 = 2 or 1 = 1 then print "y" else print "n"
