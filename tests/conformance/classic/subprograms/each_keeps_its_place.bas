read b : gosub "table" : read c : gosub "/table" : read d
print a, b, c, d
data 1, 2, 3
