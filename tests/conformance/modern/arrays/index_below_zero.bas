dim a(3)
i = -1
print a(i)
