dim a(3), b(3)
a(3) = 1
