function average(a, b)
  return (a + b) / 2
end function
print avrage(1, 2)
