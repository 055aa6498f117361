a = 4: b = 1
if a > 2 xor b > 2 then print "one"
