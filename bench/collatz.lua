local n, m = tonumber(arg[1]), 0
for _ = 1, n do
  m = 0
  for i = 1, 200 do
    local x, c = i, 0
    while x ~= 1 do
      if x % 2 == 0 then x = x / 2 else x = 3 * x + 1 end
      c = c + 1
    end
    if c > m and i > 1 then m = c end
  end
end
print(m)
