input "size"; size
input other
print size + other
