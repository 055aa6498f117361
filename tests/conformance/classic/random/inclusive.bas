for i = 1 to 50
r = rand(2)
if r < 0 or r > 2 then print "outside"
s = s | (1 shl r)
next
print s
