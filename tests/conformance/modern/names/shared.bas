score = 1
bump
name
print score, who$
sub bump
  shared score
  score += 1
end sub
sub name
  shared who$, score
  who$ = "Kim" + str$(score)
end sub
