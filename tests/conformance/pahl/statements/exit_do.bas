10 do
20 if A = 2 then exit
30 inc A : loop
40 ? A
