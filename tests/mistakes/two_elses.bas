if true then
  print 1
else
  print 2
else
  print 3
end if
