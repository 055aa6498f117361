for i = 1 to 9 : gosub 10 : next : print i : end
10 for j = 1 to 5 : for k = 1 to 5 : return
