print "round", n
return
