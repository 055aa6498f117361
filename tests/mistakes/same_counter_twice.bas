for i = 1 to 3
  for i = 1 to 3
  next
next
