dim a(3) : input i a(i) : print a(2)
