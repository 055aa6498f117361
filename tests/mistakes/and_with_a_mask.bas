const READY = 4
flags = 3
if flags and READY then print "ready"
