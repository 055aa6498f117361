push 1
pop a, b
