local LAST, crossed, count = 100000, { false }, 0
for _ = 1, 150 do
  for i = 2, LAST do crossed[i] = false end
  count = 0
  for i = 2, LAST do
    if not crossed[i] then
      count = count + 1
      for multiple = i + i, LAST, i do crossed[multiple] = true end
    end
  end
end
print(count)
