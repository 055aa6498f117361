level = 3
if level > 1 and half(level) = 1 then print "yes"
if 1 = 1 and level a = 5
print a
