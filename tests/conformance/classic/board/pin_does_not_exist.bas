dir(b, 8) = 1
