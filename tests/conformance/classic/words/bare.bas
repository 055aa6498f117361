a = half 10 + 2
print a, half(10) + 2, Half(a)
