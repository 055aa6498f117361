if 1 then print "a": print "b" else print "c": print "d"
if 0 then print "e": print "f" else print "g": print "h"
