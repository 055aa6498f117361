print 20 mod 12 \ 2, 1 + 7 mod 4
