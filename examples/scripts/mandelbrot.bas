option modern
' Draws the Mandelbrot set. Change the three constants to look closer.
const CENTRE_X = -0.7, CENTRE_Y = 0, SPAN = 3
const SHADES$ = " .,:;-=+*#%@"

' How many steps the point takes to escape, up to `most`.
function steps(real, imaginary, most)
  while count < most and x * x + y * y <= 4
    new_x = x * x - y * y + real
    y = 2 * x * y + imaginary
    x = new_x
    count += 1
  wend
  return count
end function

for row = -14 to 14
  text$ = ""
  for column = -39 to 39
    taken = steps(CENTRE_X + column * SPAN / 78, CENTRE_Y + row * SPAN / 36, 121)
    text$ += mid$(SHADES$, 1 + int(sqr(taken)), 1)
  next
  print text$
next
