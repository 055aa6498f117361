for i = 0 to 10 step 4 : print i, : next : print i
