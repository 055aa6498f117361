a = 3
a = 10 - a * a
print a
