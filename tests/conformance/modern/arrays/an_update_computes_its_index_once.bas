dim a(2), calls
function counted()
  calls += 1
  return calls
end function
a(counted()) += 5
print a(1); a(2); calls
