name$ = 'Ada'
