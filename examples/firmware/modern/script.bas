option modern
' Flashes two lamps, each at its own pace, for a second. Pin 5 of port b is the LED of an Arduino Uno.
dim due(1), level(1), start = ticks

sub flash(lamp, period)
  if elapsed(start) < due(lamp) + period then exit sub
  due(lamp) += period
  level(lamp) = not level(lamp)
  out("b", 4 + lamp) = level(lamp)
end sub

dir("b", 4) = 1
dir("b", 5) = 1
while elapsed(start) < 1050
  flash 0, 100
  flash 1, 250
wend
start = ticks
wait 200
waited = elapsed(start)
print "waited "; waited
