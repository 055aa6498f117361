dim grid(2, 3)
for r = 0 to 2: for c = 0 to 3: grid(r, c) = r * 10 + c: next: next
print grid(2, 1), grid(1, 3), ubound(grid), ubound(grid, 2)
