for t = 16777214 to 16777216: n += 1: next
print n
for t = 16777214 to 16777218: next
