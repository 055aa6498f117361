a = 1
if a > 0 and < 9 then print "digit"
