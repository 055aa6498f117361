a = 3
print min(a, 5), max(a, 5), min(4, a, -1), max(1, 9, a)
