a = -7
print a * 3, 3 * a, a * a
