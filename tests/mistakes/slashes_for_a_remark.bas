// the first step
print 1
