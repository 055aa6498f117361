sub first(values())
  print values(0)
end sub
dim grid(1, 1)
first grid()
