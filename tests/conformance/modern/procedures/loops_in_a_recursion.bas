function leaves(depth)
  if depth = 0 then return 1
  for i = 1 to 3: sum += leaves(depth - 1): next
  return sum
end function
print leaves(3)
