10 n=1
20 for r=1 to n
30 m=0
40 for i=1 to 200
50 x=i
60 c=0
70 if x=1 then goto 120
80 if x%2=0 then x=x/2 else x=3*x+1
90 c=c+1
100 goto 70
120 if c>m and i>1 then m=c
130 next i
140 next r
150 print m
