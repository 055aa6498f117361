n = 4 : s = 1
for i = 1 to n step s : n = 0 : s = 9 : print i; : next
