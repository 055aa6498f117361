dim total = 1
sub add(amount)
  total += amount
end sub
add 2: add 3
print total
