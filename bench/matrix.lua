local n, a, b, c = tonumber(arg[1]), {}, {}, {}
for i = 0, 35 do a[i], b[i], c[i] = i % 7, i % 5, 0 end
for _ = 1, n do
  for i = 0, 5 do
    for j = 0, 5 do
      local s = 0
      for k = 0, 5 do s = s + a[i * 6 + k] * b[k * 6 + j] end
      c[i * 6 + j] = s
    end
  end
end
print(c[0] + c[17] * 10 + c[35] * 100)
