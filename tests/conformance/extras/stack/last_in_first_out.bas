dim v(3)
i = 1
push 1, 2 + 3, -4 : push i
pop a, v(i + 1)
pop b : pop c
print a, v(2), b, c
