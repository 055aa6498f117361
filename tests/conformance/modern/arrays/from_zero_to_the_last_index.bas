dim a(3)
a(0) = 5: a(3) = 7
print a(0); a(1); a(3), ubound(a)
