read a, b : restore : read c
print a, b, c
data 7, 8
