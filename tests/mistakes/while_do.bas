while n < 3 do
  n += 1
wend
