print speed + 1
