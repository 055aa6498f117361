gosub twice
twice: print "in"
return
