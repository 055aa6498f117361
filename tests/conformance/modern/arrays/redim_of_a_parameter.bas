sub append(list(), value)
  dim other(3)
  other(3) = value
  redim preserve list(ubound(list) + 1)
  list(ubound(list)) = other(3)
end sub
dim a(0)
append a(), 4: append a(), 9
print a(1); a(2), ubound(a)
