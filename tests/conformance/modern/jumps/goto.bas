goto over
print "never"
over:
print "here"
