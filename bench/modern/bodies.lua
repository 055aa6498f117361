local LAST, sqrt = 5, math.sqrt
local x, y, z, vx, vy, vz, mass = {}, {}, {}, {}, {}, {}, {}

local function advance(dt)
  for i = 1, LAST do
    for j = i + 1, LAST do
      local dx, dy, dz = x[i] - x[j], y[i] - y[j], z[i] - z[j]
      local square = dx * dx + dy * dy + dz * dz
      local pull = dt / (square * sqrt(square))
      local own, other = mass[i] * pull, mass[j] * pull
      vx[i] = vx[i] - dx * other; vy[i] = vy[i] - dy * other; vz[i] = vz[i] - dz * other
      vx[j] = vx[j] + dx * own; vy[j] = vy[j] + dy * own; vz[j] = vz[j] + dz * own
    end
  end
  for i = 1, LAST do
    x[i] = x[i] + dt * vx[i]; y[i] = y[i] + dt * vy[i]; z[i] = z[i] + dt * vz[i]
  end
end

local function energy()
  local sum = 0.0
  for i = 1, LAST do
    sum = sum + mass[i] * (vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i]) / 2
    for j = i + 1, LAST do
      local dx, dy, dz = x[i] - x[j], y[i] - y[j], z[i] - z[j]
      sum = sum - mass[i] * mass[j] / sqrt(dx * dx + dy * dy + dz * dz)
    end
  end
  return sum
end

for i = 1, LAST do
  x[i], y[i], z[i], vx[i], vy[i], vz[i], mass[i] = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 40.0
end
for i = 1, LAST - 1 do
  mass[i + 1], x[i + 1], z[i + 1], vy[i + 1] = i / 100, 5.0 * i, i / 10, sqrt(8 / i)
end
for _ = 1, 200000 do advance(0.01) end
print(math.floor(energy() * 1000000))
