dim a(3)
print ubound(a, 2)
