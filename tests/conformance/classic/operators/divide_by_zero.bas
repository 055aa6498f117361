print "before"
a = 5 / b
print "after"
