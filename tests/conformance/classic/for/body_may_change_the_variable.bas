for i = 1 to 9 : print i; : i = i * 2 : next
