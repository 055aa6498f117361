a$ = "ab" : b$ = a$ + "c" : print b$; len(b$)
