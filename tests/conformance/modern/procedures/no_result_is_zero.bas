function nothing(n)
  if n then return 5
end function
print nothing(1), nothing(0)
