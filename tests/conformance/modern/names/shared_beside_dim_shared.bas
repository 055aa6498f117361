dim shared a(3)
sub s
  shared n
  n = 2: a(1) = 3
end sub
s
print n, a(1)
