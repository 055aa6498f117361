print not 1 = 2, not 5, not not 5
