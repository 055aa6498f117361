dim total
function total()
  return 1
end function
