a = 1
if (a > 0) {
  print "positive"
}
