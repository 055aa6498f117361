whiel n < 3
  n += 1
wend
