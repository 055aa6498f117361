print “hi”
