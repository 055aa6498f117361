for i = 1 to 200
  r = rnd
  if r < 0 or r >= 1 then print r
  sum += r
next
print sum > 80 and sum < 120
