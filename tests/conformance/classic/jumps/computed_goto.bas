10 a = a + 1 : goto 10 + a * 10
40 print "c" : end
30 print "b" : goto 10
20 print "a" : goto 10
