function sum(depth)
  dim kept(2)
  kept(1) = depth
  if depth > 0 then kept(2) = sum(depth - 1)
  return kept(0) + kept(1) + kept(2)
end function
print sum(5)
