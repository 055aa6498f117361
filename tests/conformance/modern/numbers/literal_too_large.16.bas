print 40000
