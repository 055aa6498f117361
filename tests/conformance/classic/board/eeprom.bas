epoke(7) = 200
print epeek(7), epeek(8)
