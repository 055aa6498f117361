if a = 0
