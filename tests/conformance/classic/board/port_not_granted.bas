out(d, 2) = 1
