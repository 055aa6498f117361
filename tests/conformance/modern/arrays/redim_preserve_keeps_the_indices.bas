dim grid(1, 2)
grid(1, 1) = 7: grid(0, 2) = 8
redim preserve grid(2, 1)
print grid(1, 1); grid(0, 1); grid(1, 0); grid(2, 1)
