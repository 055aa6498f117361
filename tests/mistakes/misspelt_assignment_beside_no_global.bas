score = 0
scroe = score + 1
print score
