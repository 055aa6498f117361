dim scores(5)
print scores
