scores = [1, 2, 3]
