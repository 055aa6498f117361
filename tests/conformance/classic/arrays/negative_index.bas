dim a(3), b(3)
print b(i - 1)
