do : a = a + 1 : loop until a = 3 : print a
