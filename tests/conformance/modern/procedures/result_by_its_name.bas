function larger(a, b)
  larger = a
  if a > b then exit function
  larger = b
end function
print larger(1, 2), larger(4, 3)
