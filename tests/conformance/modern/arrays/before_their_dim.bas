sub early
  print a(0)
end sub
early
dim a(3)
