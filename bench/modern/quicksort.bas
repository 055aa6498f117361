option modern
const SIZE = 200000

sub sort(values(), low, high)
  if low >= high then return
  pivot = values((low + high) \ 2) : i = low : j = high
  while i <= j
    while values(i) < pivot : i += 1 : wend
    while values(j) > pivot : j -= 1 : wend
    if i <= j then swap values(i), values(j) : i += 1 : j -= 1
  wend
  sort values(), low, j
  sort values(), i, high
end sub

dim numbers(SIZE)
seed = 1
for pass = 1 to 5
  for i = 1 to SIZE
    seed = seed * 16807 mod 2147483647
    numbers(i) = seed
  next
  sort numbers(), 1, SIZE
  checksum += numbers(pass * 1000)
next
print checksum
