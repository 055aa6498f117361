levels[0] = -1
