for i = 2 to -2 step -2 : print i, : next : print i
