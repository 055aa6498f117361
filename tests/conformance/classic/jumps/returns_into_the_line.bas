print 1; : gosub 10 : print 3 : end
10 print 2; : return
