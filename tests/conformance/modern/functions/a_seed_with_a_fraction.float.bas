randomize 0.25: a = rand(30000)
randomize 0.5: b = rand(30000)
randomize 0.25
print a = b, a = rand(30000)
