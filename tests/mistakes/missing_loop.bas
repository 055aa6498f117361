do
  print "again"
