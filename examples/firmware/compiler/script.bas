rem Counts resets in the EEPROM, and lights the LED while the button on d2 is pressed.
epoke(0) = (epeek(0) + 1) & 255
print "start", epeek(0)
dir(b, 5) = 1 : out(d, 2) = 1
10 if in(d, 2) = 1 then 10
out(b, 5) = 1 : presses = presses + 1
print "press", presses, "at", millivolts(adc(0)), "mV"
20 wait 10 : if in(d, 2) = 0 then 20
out(b, 5) = 0 : goto 10
