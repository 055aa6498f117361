dim a(2)
i = 1: a(1) = 2
swap i, a(i)
swap a(0), a(1)
print i; a(0); a(1); a(2)
