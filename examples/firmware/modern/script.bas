option modern
' Flashes two lamps, each at its own pace, for a second. Pin 5 of port b is the LED of an Arduino Uno.
dim changed(1), level(1)

sub flash(lamp, period)
  if millis - changed(lamp) < period then exit sub
  changed(lamp) += period
  level(lamp) = not level(lamp)
  out("b", 4 + lamp) = level(lamp)
end sub

dir("b", 4) = 1
dir("b", 5) = 1
while millis < 1050
  flash 0, 100
  flash 1, 250
wend
start = millis
wait 200
waited = millis - start
print "waited "; waited
