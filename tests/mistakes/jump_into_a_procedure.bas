goto inside
sub work
  inside:
  print "in"
end sub
