a = 1
if a = 1 then
  print "one"
elif a = 2 then
  print "two"
end if
