10 a = 1 : a = 5 mod 0
