a = 3
print a shl 0, a shl 4, 1 shl a
