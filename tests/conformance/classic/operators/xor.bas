a = 12
print a xor 10, a xor -1
