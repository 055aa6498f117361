dim b(2), a(2), c(2)
a(1) = 1 : b(1) = 2 : c(0) = 3 : c(1) = 4
dim b(5) : print a(1), b(1), b(4), c(0), c(1)
dim b(1) : print a(1), c(0), c(1)
