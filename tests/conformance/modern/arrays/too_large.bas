size = 30000: dim a(size, size)
