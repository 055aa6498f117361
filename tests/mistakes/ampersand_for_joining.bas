print "fire" & "fly"
