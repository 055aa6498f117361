for n = 0 to 3: on n gosub one, two: print ".";: next
stop
one: print "a";: return
two: print "b";: return
