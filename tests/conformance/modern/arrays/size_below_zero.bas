size = -1
dim a(size)
