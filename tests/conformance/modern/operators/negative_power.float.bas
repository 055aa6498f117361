print 2 ^ -2, 9 ^ .5
