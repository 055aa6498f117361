a = -1
print 2 ^ a, a ^ -3, 1 ^ a, 5 ^ 0
