n = 4 : gosub 10 : print r : end
10 if n = 0 then r = 1 : return
push n : n = n - 1 : gosub 10 : pop n : r = r * n : return
