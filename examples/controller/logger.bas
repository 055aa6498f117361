10 ' Stores the temperature every ten minutes, and goes on after a restart. dig1 prints the log.
20 ' The data area starts with the count, which is written after the value: a power cut loses one value at most.
30 restore : read N : print N; : print " values so far"
40 on time 600 gosub 100 : on dig1 gosub 200
50 do : wait 10 : loop
100 let time = 0
110 if N = 2047 then return
120 restore 1, N * 4 + 4 : write temp
130 inc N : restore 1 : write N
140 return
200 if N = 0 then return
210 restore 0, 4 : for I = 1 to N : read T : print I, : print T : next
220 return
