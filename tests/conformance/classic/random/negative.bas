print rand(-1)
