10 n=1
20 dim a(36), b(36), c(36)
30 for i=0 to 35 : a(i)=i%7 : b(i)=i%5 : next i
40 for r=1 to n
50 for i=0 to 5
60 for j=0 to 5
70 s=0
80 for k=0 to 5
90 s=s+a(i*6+k)*b(k*6+j)
100 next k
110 c(i*6+j)=s
120 next j
130 next i
140 next r
150 print c(0)+c(17)*10+c(35)*100
