A = 4
print a, A
