rem the whole line: print 1
print 2 ' the rest: print 3
print "it's"; : rem after a colon
