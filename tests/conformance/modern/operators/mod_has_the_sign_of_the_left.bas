a = 7: b = -7
print a mod 3, b mod 3, a mod -3
