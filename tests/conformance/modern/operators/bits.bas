a = 12
print a & 10, a | 3, a xor 5, ~a
