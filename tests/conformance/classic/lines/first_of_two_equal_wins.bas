goto 20
20 print "first" : end
20 print "second"
