a = 12
print a | 10, a or 10
