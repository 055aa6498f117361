for n = 0 to 3
  on n goto one, two
  print "-";: continue for
  one: print "a";: continue for
  two: print "b";
next
