print 0b102
