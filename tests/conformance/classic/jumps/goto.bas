10 a = a + 1
20 if a < 3 then goto 10
30 goto 50
40 print "no"
50 print a
