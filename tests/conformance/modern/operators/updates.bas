a = 10
a += 5: a -= 3: a *= 4: a /= 6
print a
