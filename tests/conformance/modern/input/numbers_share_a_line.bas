dim v(2)
input "all: "; a, b, c
print a, b, c
input i, v(i), c
print i, v(2), c
input a, b, c
print a, b, c
