a = 1
if a = 1 || a = 2 then print "few"
