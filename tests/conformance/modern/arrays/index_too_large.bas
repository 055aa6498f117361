dim a(3)
a(4) = 1
