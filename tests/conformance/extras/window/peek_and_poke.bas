dim v(2)
poke 3, 258 : poke 4, -1
peek 3, a : peek 2 + 2, v(1) : peek 5, b
print a, v(1), b
