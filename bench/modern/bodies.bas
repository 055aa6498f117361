option modern
' Five bodies that attract each other. It prints their energy at the end.
const LAST = 4
dim x(LAST), y(LAST), z(LAST), vx(LAST), vy(LAST), vz(LAST), mass(LAST)

sub advance(dt)
  for i = 0 to LAST
    for j = i + 1 to LAST
      dx = x(i) - x(j) : dy = y(i) - y(j) : dz = z(i) - z(j)
      square = dx * dx + dy * dy + dz * dz
      pull = dt / (square * sqr(square))
      own = mass(i) * pull : other = mass(j) * pull
      vx(i) -= dx * other : vy(i) -= dy * other : vz(i) -= dz * other
      vx(j) += dx * own : vy(j) += dy * own : vz(j) += dz * own
    next
  next
  for i = 0 to LAST
    x(i) += dt * vx(i) : y(i) += dt * vy(i) : z(i) += dt * vz(i)
  next
end sub

function energy()
  for i = 0 to LAST
    sum += mass(i) * (vx(i) * vx(i) + vy(i) * vy(i) + vz(i) * vz(i)) / 2
    for j = i + 1 to LAST
      dx = x(i) - x(j) : dy = y(i) - y(j) : dz = z(i) - z(j)
      sum -= mass(i) * mass(j) / sqr(dx * dx + dy * dy + dz * dz)
    next
  next
  return sum
end function

mass(0) = 40
for i = 1 to LAST
  mass(i) = i / 100 : x(i) = 5 * i : z(i) = i / 10 : vy(i) = sqr(8 / i)
next
for tick = 1 to 200000
  advance 0.01
next
print int(energy() * 1000000)
