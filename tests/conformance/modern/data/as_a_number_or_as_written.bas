const TEN = 10
data 007, 2*TEN, &h1F, - 3, 5 rem a remark
for i = 1 to 4: read n: print n,: next
restore
for i = 1 to 4: read a$: print a$,: next
print
