a = 2
print -a + 3, a * -3 + 1, --a, +a, -(a + 3), a - -a
