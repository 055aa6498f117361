sub add
  shared total = 5
end sub
