for i = 1 to 3
  if i == 2 then prnt "two"
  total = totl + i
print "done
