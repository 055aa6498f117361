dim total = 1
function bump()
  total *= 10
  return 0
end function
print total + bump(), total + bump() + total
