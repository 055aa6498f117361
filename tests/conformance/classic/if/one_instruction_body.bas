if a = 0 then b = 5
if a = 1 then b = 6
print b
