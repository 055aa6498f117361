n = 3
while n > 0
  print n;
  n -= 1
wend
while false: print "never": wend
