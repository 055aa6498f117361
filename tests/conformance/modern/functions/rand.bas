dim seen(3)
for i = 1 to 60: seen(rand(3)) = 1: next
print seen(0); seen(1); seen(2); seen(3)
