' The switches are a binary number. So many LEDs light up.
shown = -1
do
  value = 0
  for bit = 0 to 3
    value += switch(bit) shl bit
  next
  if value <> shown then
    for number = 0 to 7: led number, number < value: next
    print "The switches say "; value
    shown = value
  end if
  wait 20
loop
