print "never"
count = "many"
