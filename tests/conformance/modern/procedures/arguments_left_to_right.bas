dim calls
function counted()
  calls += 1
  return calls
end function
sub show(a, b, c)
  print a; b; c
end sub
show calls, counted(), counted()
