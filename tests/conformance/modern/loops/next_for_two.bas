for i = 1 to 2: for j = 1 to 2: print i; j,: next j, i
