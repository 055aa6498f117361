function ratio(a, b)
  return a / b
end function
print ratio(1, 0)
