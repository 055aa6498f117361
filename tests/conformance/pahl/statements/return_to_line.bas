10 gosub 20 : ? 1
20 return 30
30 ? 3 : return
