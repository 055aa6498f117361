a = 100000
print a + 200000, 300000 - a, 70000 * 3, 65536 / 65536
if a < 100001 then print "less"
