for i = 1 to 5
  if i mod 2 = 0 then continue for
  print i;
next
