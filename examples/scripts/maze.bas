option modern
' Digs a maze, and marks the way through it. Each run makes another.
const WIDTH = 19, HEIGHT = 7
const WALL = 0, OPEN = 1, SEEN = 2, PATH = 3
dim cell(2 * WIDTH, 2 * HEIGHT), right(3), down(3)
data 1, 0, 0, 1, -1, 0, 0, -1

function is_inside(x, y)
  return x > 0 and y > 0 and x < 2 * WIDTH and y < 2 * HEIGHT
end function

sub dig(x, y)
  cell(x, y) = OPEN
  first = rand(3)
  for turn = 0 to 3
    way = (first + turn) mod 4
    next_x = x + 2 * right(way)
    next_y = y + 2 * down(way)
    if is_inside(next_x, next_y) and cell(next_x, next_y) = WALL then
      cell(x + right(way), y + down(way)) = OPEN
      dig next_x, next_y
    end if
  next
end sub

function leads_out(x, y)
  if cell(x, y) <> OPEN then return false
  cell(x, y) = PATH
  if x = 2 * WIDTH - 1 and y = 2 * HEIGHT - 1 then return true
  for way = 0 to 3
    if leads_out(x + right(way), y + down(way)) then return true
  next
  cell(x, y) = SEEN
  return false
end function

for way = 0 to 3: read right(way), down(way): next
randomize
dig 1, 1
if not leads_out(1, 1) then error "there is no way out"
for y = 0 to 2 * HEIGHT
  for x = 0 to 2 * WIDTH
    select case cell(x, y)
      case WALL: print "██";
      case PATH: print "··";
      case else: print "  ";
    end select
  next
  print
next
