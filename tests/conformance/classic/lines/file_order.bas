30 print 1
10 print 2
20 print 3
