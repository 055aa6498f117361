a = 1
if a > 0
then print "positive"
