dim a(4), b(2)
for i = 0 to 3 : a(i) = i * i : next
b(1) = a(a(1) + 1)
print a(3), b(1), b(0)
