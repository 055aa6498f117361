sub early
  print "in"
  exit sub
  print "never"
end sub
early
