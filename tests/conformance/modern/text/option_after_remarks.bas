' first a remark
option modern
print 1
