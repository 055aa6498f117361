for i = 1 to 9 : gosub 10 : next i : print i : end
10 for i = i to i + 3 : next i : return
