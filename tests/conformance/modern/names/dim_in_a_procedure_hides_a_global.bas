dim size = 1
sub change
  dim size = 2
  print size
end sub
change
print size
