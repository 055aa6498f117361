dim a(3)
for i = 0 to 2 : read a(i) : next
print a(0), a(2)
data 4 5 6
