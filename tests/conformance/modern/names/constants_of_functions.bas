const GREETING$ = ucase$("hi") + "!", SIZE = len(GREETING$)
print GREETING$, SIZE
