score = 10
sub show
  print score
end sub
