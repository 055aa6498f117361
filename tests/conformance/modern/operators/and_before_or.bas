one = 1: none = 0: two = 2: four = 4
print one or none and none, two and four, none or -two
