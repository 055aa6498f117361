keep 5, true
levels(1) = 7: levels(1) += 1
print level, levels(1), model
level = 0: levels(1) = 0
