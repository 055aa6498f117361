score = 5
sub reset
  score = 0
end sub
reset
print score
