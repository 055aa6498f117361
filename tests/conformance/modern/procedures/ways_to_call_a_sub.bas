sub show(a, b)
  print a; b
end sub
show 1, 2
show(3, 4)
call show(5, 6)
show (3) + 4, 8
