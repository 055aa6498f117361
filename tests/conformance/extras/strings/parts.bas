a$ = "control" : print left$(a$, 3), right$(a$, 4), mid$(a$, 4, 2)
