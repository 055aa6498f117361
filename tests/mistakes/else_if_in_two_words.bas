a = 1
if a = 1 then
  print "one"
else if a = 2 then
  print "two"
end if
