a = 12
print a & 10, a and 10, -1 & 255
