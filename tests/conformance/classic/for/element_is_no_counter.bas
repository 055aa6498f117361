for a(1) = 1 to 2
