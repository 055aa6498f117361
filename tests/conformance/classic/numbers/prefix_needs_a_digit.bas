print 0xor5
if a=0b=4
print b
