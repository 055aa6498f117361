a$ = "left": b$ = "right"
swap a$, b$
print a$, b$
