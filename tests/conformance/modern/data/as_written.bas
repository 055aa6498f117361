const north = 1
data 0042, 555-0100 , green tea,,north, O'Brien, -7, "a, b" ' a remark
for i = 1 to 8: read a$: print "["; a$; "]";: next
print
