for i = 1 to 9
  do
    while true: exit while: wend
    if i = 3 then exit for
    exit do
  loop
next
print i
