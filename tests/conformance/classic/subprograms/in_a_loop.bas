a = 1
for i = 1 to 8
gosub "double"
next i
print a
