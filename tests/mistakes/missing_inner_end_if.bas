a = 1
if a > 0 then
  if a > 5 then
    print "large"
  print "positive"
end if
