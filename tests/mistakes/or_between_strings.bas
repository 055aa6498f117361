input answer$
if answer$ = "y" or "yes" then print "good"
