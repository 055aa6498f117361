10 a = 1
20 a = 2 : gosub 15
