let a = 1
b = a + 1
LET c=b
print a, b, c
