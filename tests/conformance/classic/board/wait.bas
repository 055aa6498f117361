print 1 : wait 2 : print 2
