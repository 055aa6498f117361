print a, m, y
