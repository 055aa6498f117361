a$ = "basic"
print left$(a$, 2), right$(a$, 3), mid$(a$, 2, 3), mid$(a$, 4)
