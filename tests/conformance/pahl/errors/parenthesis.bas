10 print (1 + 2
