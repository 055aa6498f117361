' Switch 0 turns gravity on, and switch 1 leaves a trail.
const RADIUS = 8
x = 40: y = 40: dx = 3: dy = 2
do
  if not switch(1) then wipe
  if switch(0) then dy += 0.3
  if x + dx < RADIUS or x + dx > screen_width - RADIUS then dx = -dx
  if y + dy < RADIUS or y + dy > screen_height - RADIUS then
    dy = -dy
    bounces += 1
  end if
  x += dx: y += dy
  color 9 + bounces mod 6
  circle x, y, RADIUS, true
  wait 15
loop
