print in(c, 4)
