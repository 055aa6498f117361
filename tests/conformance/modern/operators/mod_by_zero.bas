a = 0
print 1 mod a
