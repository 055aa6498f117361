Total = 2: TOTAL = total + 1
PRINT ToTaL
