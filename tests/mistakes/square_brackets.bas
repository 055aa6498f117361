dim scores(5)
scores[1] = 10
