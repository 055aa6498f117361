for i = 1 to 5 : input ""; a : print a : next
