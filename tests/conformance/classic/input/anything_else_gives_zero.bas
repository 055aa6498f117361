for i = 1 to 4 : a = 1 : input "", a : print a : next
