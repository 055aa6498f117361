a = 5 : dim a(a) : a(0) = 1
print a, a(0)
