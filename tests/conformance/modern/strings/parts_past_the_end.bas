a$ = "ab"
print left$(a$, 9); "|"; right$(a$, 9); "|"; mid$(a$, 9); "|"; left$(a$, 0); "|"
