dim a(1), b(1)
a(1) = 5: b(1) = 6
redim preserve a(3)
print a(1); a(3); b(1)
redim preserve a(0)
print ubound(a); b(1)
