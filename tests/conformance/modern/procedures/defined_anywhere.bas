print area(2, 3)
function area(width, height)
  return width * height
end function
print area(4, 5)
