dim a(5)
i = 2
a(i + 1) = 7 : a(i - 2) = a(i + 1) * 2 : a(2 * i + 0) = i
print a(3), a(0), a(1 + i), a(i * 2 - 1), a(4)
