10 n += 1
5 if n < 3 then 10
print n
