function first_square_over(limit)
  for i = 1 to 100
    if i * i > limit then return i
  next
end function
for n = 1 to 30: last = first_square_over(n): next
print last
