sub greet
  print "hello"

sub leave
  print "bye"
end sub
