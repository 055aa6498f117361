dir("b", 1) = 1
out(b, 1) = 9 : print in("B", 1)
out("b", 0 + 1) = 0 : print in(b, 1)
