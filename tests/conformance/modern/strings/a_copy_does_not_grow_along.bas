a$ = "x": a$ += "y"
b$ = a$
a$ += "z"
print a$, b$
