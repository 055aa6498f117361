print 2.5 | 0, 3.5 & 7, 1.6 shl 1
