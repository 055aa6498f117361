print 1 shl 2 + 1, -16 shr 1 + 1
