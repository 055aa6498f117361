for i = 1 step 2
