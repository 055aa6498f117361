sub spoil(number)
  number = 0
end sub
n = 5: spoil n
print n
