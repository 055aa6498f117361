a = 1
if a > 0 than print "positive"
