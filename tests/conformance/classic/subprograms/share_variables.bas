a = 4
gosub "Double" : gosub "double"
print a
