10 a$ = a$ + "x" : goto 10
