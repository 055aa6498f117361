score = 10
sub bonus
  score += 5
end sub
