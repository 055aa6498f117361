for n = 1 to 4
  if n = 1 then
    print "one"
  elseif n = 2 then
    print "two"
  elseif n < 4 then
    print "few"
  else
    print "many"
  end if
next
