x = 3
print 2x
