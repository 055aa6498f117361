done = false
if !done then print "busy"
