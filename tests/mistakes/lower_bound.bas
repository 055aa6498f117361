dim scores(1 to 5)
