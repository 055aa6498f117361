h = 2
print h, call("h", 3), call("h", 3, h)
