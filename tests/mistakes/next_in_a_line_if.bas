for k = 1 to 6
  if k < 3 then next
