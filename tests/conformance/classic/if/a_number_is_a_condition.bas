n = 6
if n % 4 then print "rest" else print "none"
if n - 6 then print "other" else print "six"
if -1 print "short"
if 0 then print "never"
if (n = 6) and n then print "joined"
if n and 1 then print "odd" else print "bitwise"
