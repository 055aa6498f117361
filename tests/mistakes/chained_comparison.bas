a = 1
if 0 < a < 9 then print "digit"
