a = -32767 : b = 32767
if a < b then print 1
if 0 > a then print 2
if b <= a then print 3
