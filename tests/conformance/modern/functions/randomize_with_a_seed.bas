randomize 7: first = rand(1000)
randomize 7
print first = rand(1000)
