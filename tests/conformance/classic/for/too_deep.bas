for a = 1 to 2 : for b = 1 to 2 : for c = 1 to 2 : for d = 1 to 2
for e = 1 to 2
