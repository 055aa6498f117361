print 0x1f, &h1F, 0b101, 007
