function area(width, height)
  return width * height
end function
print area(3)
