keep 4, 1 : print level
keep(5, 0) : print level
keep (1 + 2) * 2, 7 : print level
