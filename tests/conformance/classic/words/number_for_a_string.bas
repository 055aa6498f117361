a = width(1)
