again:
for i = 1 to 5
  n += 1
  if n < 20 then goto again
next
print n
