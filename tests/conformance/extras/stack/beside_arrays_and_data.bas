push 7, 8 : dim a(10) : gosub "table" : a(9) = 9 : dim b(0)
pop b, c : print a, b, c, a(9)
