option modern
' Four in a row, against a computer that looks some moves ahead.
const COLUMNS = 7, ROWS = 6, YOU = 1, ME = -1, FORESIGHT = 6
dim board(COLUMNS, ROWS), height(COLUMNS), order(COLUMNS), best_column

sub drop(column, player)
  height(column) += 1
  board(column, height(column)) = player
end sub

sub take_back(column)
  board(column, height(column)) = 0
  height(column) -= 1
end sub

' How many more of its kind lie in one direction from the top piece of a column.
function run_from(column, dx, dy)
  x = column + dx
  y = height(column) + dy
  while x >= 1 and x <= COLUMNS and y >= 1 and y <= ROWS and board(x, y) = board(column, height(column))
    run_from += 1
    x += dx
    y += dy
  wend
end function

function has_won(column)
  if run_from(column, 0, -1) >= 3 then return true
  for dy = -1 to 1
    if run_from(column, 1, dy) + run_from(column, -1, -dy) >= 3 then return true
  next
end function

' The best that `player` can reach. It gives up as soon as that is more than the other would allow.
function outlook(player, depth, best, allowed)
  if depth = 0 then return 0
  for i = 1 to COLUMNS
    column = order(i)
    if height(column) = ROWS then continue for
    has_move = true
    drop column, player
    if has_won(column) then score = depth else score = -outlook(-player, depth - 1, -allowed, -best)
    take_back column
    if score > best then
      best = score
      if depth = FORESIGHT then best_column = column
      if best >= allowed then exit for
    end if
  next
  if has_move then return best
end function

sub show
  for y = ROWS to 1 step -1
    for x = 1 to COLUMNS: print " "; mid$("o.x", board(x, y) + 2, 1);: next
    print
  next
  print " 1 2 3 4 5 6 7"
end sub

function your_column()
  do
    input "Your column? "; answer$
    column = val(answer$)
  loop until column >= 1 and column <= COLUMNS and column = int(column) and height(column) < ROWS
  return column
end function

data 4, 3, 5, 2, 6, 1, 7
for i = 1 to COLUMNS: read order(i): next
for turn = 1 to COLUMNS * ROWS / 2
  show
  column = your_column()
  drop column, YOU
  if has_won(column) then show: print "You win!": end
  score = outlook(ME, FORESIGHT, -99, 99)
  drop best_column, ME
  if has_won(best_column) then show: print "I win.": end
next
print "A draw."
