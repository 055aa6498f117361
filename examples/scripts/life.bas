option modern
' Conway's Life on a torus, from a random start. It needs a terminal.
const WIDTH = 60, HEIGHT = 20, HOME$ = chr$(27) + "[H"
dim even(WIDTH - 1, HEIGHT - 1), odd(WIDTH - 1, HEIGHT - 1)

function neighbours(world(), x, y)
  for dx = -1 to 1
    for dy = -1 to 1
      count += world((x + dx + WIDTH) mod WIDTH, (y + dy + HEIGHT) mod HEIGHT)
    next
  next
  return count - world(x, y)
end function

' Makes and shows the next generation.
sub advance(old(), new())
  picture$ = HOME$
  for y = 0 to HEIGHT - 1
    for x = 0 to WIDTH - 1
      count = neighbours(old(), x, y)
      new(x, y) = count = 3 or count = 2 and old(x, y)
      picture$ += mid$(" o", 1 + new(x, y), 1)
    next
    picture$ += chr$(10)
  next
  print picture$;
  wait 80
end sub

randomize
for x = 0 to WIDTH - 1: for y = 0 to HEIGHT - 1: even(x, y) = rand(2) = 0: next y, x
print chr$(27); "[2J";
for round = 1 to 75
  advance even(), odd()
  advance odd(), even()
next
