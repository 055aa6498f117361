dim grid(3, 3)
print grid(1)
