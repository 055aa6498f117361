levels[0] = 1 : levels(1) = 2 : vpoke("levels", 3) = 3
print levels(0), vpeek("levels", 1), levels[1 + 2]
