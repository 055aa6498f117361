print "a"
print
print ""
print "b"
