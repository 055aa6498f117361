if 1 = 2 then print 1 : print 2
if 1 = 1 then print 3 : print 4 else print 5 : print 6
if 1 = 2 then print 7 else print 8 : print 9
