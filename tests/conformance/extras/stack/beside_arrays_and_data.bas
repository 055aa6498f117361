push 7, 8 : dim a(100) : gosub "table" : a(99) = 9 : dim b(0)
pop b, c : print a, b, c, a(99)
