10 for A = 1
