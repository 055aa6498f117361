print 1 shl 32, 1 shl -1, 5 shr 256, -5 shr 99, 5 shr -1
