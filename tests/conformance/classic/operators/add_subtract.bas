a = 7 : b = 3
print a + b, a - b, 10 - a, 1 + a, a - b - 1
