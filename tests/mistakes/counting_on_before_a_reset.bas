count = 0
sub bump
  count += 1
  if count > 9 then count = 0
end sub
bump
print count
