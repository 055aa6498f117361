print 0xffff, 65535, 32768, -32768
