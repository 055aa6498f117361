10 PRINT "a" : 1 + 1 : "b"
