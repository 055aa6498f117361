rem Blinks the LED of an Arduino Uno, which is on pin 5 of port b, three times.
dir("b", 5) = 1
for i = 1 to 6
  out("b", 5) = i % 2
  wait 250
next i
print "done"
