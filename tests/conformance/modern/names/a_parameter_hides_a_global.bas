dim size = 1
function twice(size)
  size *= 2
  return size
end function
print twice(5), size
