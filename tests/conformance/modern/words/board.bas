dir("b", 1) = 1: out("b", 1) = 1
epoke(3) = 200
print in("b", 1), epeek(3)
