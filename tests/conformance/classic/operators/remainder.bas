a = 7
print a % 4, -a % 4, a mod -4, 1000 mod a
