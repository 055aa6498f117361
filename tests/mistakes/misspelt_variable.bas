score = 10
print scoer
