print 7.6 \ 2, 7.5 mod 5, 6.5 & 7
