down = -2
for i = 5 to 0 step down: print i;: next
