data 1
second: data 2
read a, b
restore second: read c
restore: read d
print a; b; c; d
