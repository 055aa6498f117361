function noisy(value)
  print "<"; value; ">";
  return value
end function
print noisy(0) and noisy(1)
print noisy(2) or noisy(3)
