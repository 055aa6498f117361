data 1, -2
read a, b, c
print a; b; c
data 0x10
