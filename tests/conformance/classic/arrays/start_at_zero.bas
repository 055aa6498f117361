dim a(3)
print a(0), a(2)
