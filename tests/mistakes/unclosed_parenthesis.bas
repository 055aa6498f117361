print (1 + 2 * 3
print 4
