print 1 | 6 xor 3 & 1 shl 1, 1 | 2 = 3
