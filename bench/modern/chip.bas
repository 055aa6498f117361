option modern
' For a small chip: sorts 40 numbers by recursion, and prints a checksum.
sub quicksort(values(), first, last)
  if first >= last then exit sub
  middle = first
  for i = first to last - 1
    if values(i) < values(last) then swap values(i), values(middle): middle += 1
  next
  swap values(middle), values(last)
  quicksort values(), first, middle - 1
  quicksort values(), middle + 1, last
end sub

dim numbers(39)
for i = 0 to 39
  seed = (seed * 29 + 17) mod 1009
  numbers(i) = seed
next
quicksort numbers(), 0, 39
for i = 0 to 39: sum = (sum * 3 + numbers(i)) mod 9973: next
print sum
