for seed = 1 to 12
  randomize seed
  print rand(9);
next
print
