' Each branch has two smaller ones. `color`, `line` and `circle`
' are Rust functions of this page, each with one attribute.
const SPREAD = 0.45

sub branch(x, y, angle, size)
  tip_x = x + size * sin(angle)
  tip_y = y - size * cos(angle)
  color 6
  line x, y to tip_x, tip_y
  if size < 6 then
    if rnd < 0.1 then color 13 else color 10
    circle tip_x, tip_y, 1, true
    leaves += 1
  else
    branch tip_x, tip_y, angle - SPREAD, size * (0.7 + rnd / 10)
    branch tip_x, tip_y, angle + SPREAD, size * (0.7 + rnd / 10)
  end if
end sub

dim leaves
branch screen_width / 2, screen_height, 0, 50
print "The tree has "; leaves; " leaves."
for bit = 0 to 7
  led bit, leaves shr bit & 1
next
