10 ? stack : gosub 100
20 ? "never"
30 ? stack : inc N : if N < 200 then gosub 300
40 dec stack
100 gosub 200
200 ? stack : let stack = 0 : goto 30
300 dec stack : inc N : if N < 200 then gosub 300
310 goto 30
