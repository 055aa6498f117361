10 b = 1
20 print b / a
30 return
