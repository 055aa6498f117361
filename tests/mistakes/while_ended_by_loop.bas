while n < 3
  n += 1
loop
