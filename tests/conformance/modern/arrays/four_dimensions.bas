dim space(1, 2, 1, 2)
space(1, 2, 0, 1) = 7: space(1, 1, 1, 2) += 2
print space(1, 2, 0, 1); space(1, 1, 1, 2); space(0, 2, 0, 1), ubound(space, 4)
