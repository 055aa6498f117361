print "first"
print 1 \ 0
