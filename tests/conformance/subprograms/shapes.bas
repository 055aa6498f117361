const SIDES = 4
function square(side)
  return side * side
end function
print "shapes are here"
