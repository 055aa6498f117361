x = 2 ^ 60
print x, -x, str$(2 ^ 69), 2 ^ 30
