print .1, 1 / 3, 100
