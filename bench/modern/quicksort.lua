local SIZE, floor = 200000, math.floor

local function sort(values, low, high)
  if low >= high then return end
  local pivot, i, j = values[floor((low + high) / 2)], low, high
  while i <= j do
    while values[i] < pivot do i = i + 1 end
    while values[j] > pivot do j = j - 1 end
    if i <= j then values[i], values[j], i, j = values[j], values[i], i + 1, j - 1 end
  end
  sort(values, low, j)
  sort(values, i, high)
end

local numbers, seed, checksum = {}, 1, 0
for pass = 1, 5 do
  for i = 1, SIZE do
    seed = seed * 16807 % 2147483647
    numbers[i] = seed
  end
  sort(numbers, 1, SIZE)
  checksum = checksum + numbers[pass * 1000]
end
print(checksum)
