last = 3
for i = 1 to last: last = 1: print i;: next
