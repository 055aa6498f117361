dim a(1)
a(1) = 5
redim a(4)
print a(1), ubound(a)
