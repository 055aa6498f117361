sub fill(values(), value)
  for i = 0 to ubound(values): values(i) = value + i: next
end sub
dim a(2)
fill a(), 5
print a(0); a(1); a(2)
