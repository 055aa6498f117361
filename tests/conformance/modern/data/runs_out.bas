data 1
read a, b
