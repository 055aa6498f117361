n = 1
print n + grown(), n
function grown()
  shared n
  n += 10
  return 100
end function
