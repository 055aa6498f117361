dim grid(3, 4)
print grid(0, 5)
