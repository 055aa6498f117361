dim a(1)
sub load
  read a(0), a(1)
end sub
load
print a(0); a(1)
data 4, 5
