size = 1
sub change
  size = 2
end sub
change
print size
