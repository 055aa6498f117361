a = 1
if a > 0 && a < 9 then print "digit"
