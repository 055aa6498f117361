function half(number)
  return 99
end function
dim model = 1
print half(8), model
