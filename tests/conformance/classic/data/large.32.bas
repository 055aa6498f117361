read a : print a
data -100000
