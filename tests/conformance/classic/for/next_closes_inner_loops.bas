for i = 1 to 9
for j = 1 to 5
for k = 1 to 5
next i
print i, j, k
