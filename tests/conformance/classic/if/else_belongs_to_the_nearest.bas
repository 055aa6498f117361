for a = 0 to 1 : for b = 0 to 1
if a = 1 then if b = 1 then print "ab" else print "a" else print "-"
next : next
