dim a(1)
input a(0), a(1)
print a(0); a(1)
