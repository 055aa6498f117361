read a$, b : print a$; b
data "x", 2
