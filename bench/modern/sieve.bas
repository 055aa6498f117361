option modern
const LAST = 100000
dim crossed(LAST)
for pass = 1 to 150
  for i = 2 to LAST : crossed(i) = false : next
  count = 0
  for i = 2 to LAST
    if not crossed(i) then
      count += 1
      for multiple = i + i to LAST step i : crossed(multiple) = true : next
    end if
  next
next
print count
