dim a(2.4)
a(1.6) = 5
print a(2), ubound(a)
