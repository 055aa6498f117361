n = 5
input n
print n
