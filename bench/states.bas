10 n=1
20 for r=1 to n
30 s=0 : t=0
40 for i=1 to 500 : gosub 100+t*10 : next i
50 next r
60 print s
70 end
100 s=s+1 : t=2 : return
110 s=s+i%3 : t=0 : return
120 s=s+5 : t=1 : return
