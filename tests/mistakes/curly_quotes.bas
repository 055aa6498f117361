print “hello”
