print len(123)
