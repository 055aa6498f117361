a = 6
if a and 4 = 4 then print 1
if 2 = a and 3 then print 2
if 7 = a or 1 b = 3
print b
