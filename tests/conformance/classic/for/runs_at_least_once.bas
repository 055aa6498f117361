for i = 9 to 1 : print i : next
