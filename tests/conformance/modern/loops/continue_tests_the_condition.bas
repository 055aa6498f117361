while a < 3: a += 1: continue while: print "never": wend
do: b += 1: continue do: loop until b = 2
print a; b
