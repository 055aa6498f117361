n = 6 : f = 1 : gosub 10 : print f : end
10 f = f * n : n = n - 1
if n > 0 then gosub 10
return
