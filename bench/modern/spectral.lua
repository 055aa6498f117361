local LAST = 499

local function entry(row, column)
  local diagonal = row + column
  return 1 / (diagonal * (diagonal + 1) / 2 + row + 1)
end

local function multiply(source, product, is_transposed)
  for i = 0, LAST do
    local sum = 0.0
    if is_transposed then
      for j = 0, LAST do sum = sum + entry(j, i) * source[j] end
    else
      for j = 0, LAST do sum = sum + entry(i, j) * source[j] end
    end
    product[i] = sum
  end
end

local u, v, between = {}, {}, {}
for i = 0, LAST do u[i] = 1.0 end
for _ = 1, 10 do
  multiply(u, between, false); multiply(between, v, true)
  multiply(v, between, false); multiply(between, u, true)
end
local uv, vv = 0.0, 0.0
for i = 0, LAST do uv = uv + u[i] * v[i]; vv = vv + v[i] * v[i] end
print(math.floor(math.sqrt(uv / vv) * 1000000000))
