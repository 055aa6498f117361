dim i
sub row
  for i = 1 to 3: print i;: next
end sub
sub table
  row
end sub
for i = 1 to 3
  table
next
