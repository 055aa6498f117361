10 LET A = 4
20 b = a + 1
30 PRINT B
