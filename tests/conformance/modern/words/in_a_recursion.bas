function bits(n)
  if n = 0 then return 0
  return 1 + bits(half(n))
end function
print bits(100)
