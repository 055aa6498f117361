a = -5
b = abs(a)
print b, a, abs(b), abs(a * 2) + 1, abs(0)
