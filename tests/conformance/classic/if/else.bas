if 1 < 2 then print "a" else print "b"
if 2 < 1 then print "c" else print "d"
