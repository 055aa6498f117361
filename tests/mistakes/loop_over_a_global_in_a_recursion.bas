dim i
sub tree(depth)
  for i = 1 to depth: tree depth - 1: next
end sub
tree 3
