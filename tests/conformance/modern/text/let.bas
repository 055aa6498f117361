let size = 4
print size
