for i = 3 to 1: print "never": next
for i = 1 to 3 step -1: print "never": next
print i
