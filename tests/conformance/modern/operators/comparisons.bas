a = 2
print a < 3; a <= 1; a = 2; a <> 2; a >= 2; a > 2
