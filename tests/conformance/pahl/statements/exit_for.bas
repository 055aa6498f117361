10 for A = 1 to 9
20 if A = 4 then exit
30 next
40 ? A
