print 1 or 0 and 0, 2 and 4, 0 or -3
