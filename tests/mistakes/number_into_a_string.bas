age$ = 42
