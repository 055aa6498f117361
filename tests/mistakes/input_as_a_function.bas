name$ = input("name? ")
