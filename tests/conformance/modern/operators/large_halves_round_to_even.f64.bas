' From 2^51 to 2^52, a half is the only fraction that is left.
x = 2 ^ 51
print (x + 0.5) & 15, (x + 1.5) & 15, (x + 1) & 15, (-x - 1.5) & 15
print (x + 3) \ 1 - x, (x + 3) & 7, (2 * x - 0.5) & 7, (2 * x - 1) & 7
