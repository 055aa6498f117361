rem Copy this folder's content to a card. The script counts, and blinks PB0 as often.
dir("b", 0) = 1
for n = 1 to 3
  gosub "lib/blink"
next n
print "done"
