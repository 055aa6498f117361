a = 5
print not(a), not(0), not(not(a)), not(a + 1) & 15
