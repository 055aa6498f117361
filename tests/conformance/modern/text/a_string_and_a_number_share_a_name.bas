item = 3: item$ = "pears"
print item, item$
