levels[4] = 1
