total = 0
sub add
  shared totl
  totl += 1
end sub
print total
