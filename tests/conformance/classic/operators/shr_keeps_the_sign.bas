a = 48
print a shr 4, -a shr 4
