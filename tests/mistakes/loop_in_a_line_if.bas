do
  n += 1
  if n < 3 then print n: loop
