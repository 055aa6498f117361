name$ = "Ada"
print name
