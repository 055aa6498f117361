on err gosub 20
10 push n : n = n + 1 : goto 10
20 print n, err : push 0
