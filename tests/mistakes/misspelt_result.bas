function total()
  totl = 5
end function
