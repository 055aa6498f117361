data 1,,3
read a, b, c
print a + b + c
