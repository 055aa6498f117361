if 1 then if 0 then print "a" else print "b"
if 0 then if 1 then print "c" else print "d"
