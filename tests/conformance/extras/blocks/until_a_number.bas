do : n = n + 1 : loop until n / 3
print n
