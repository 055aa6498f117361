if 1 = 1 then 10
print "no"
10 if 1 = 2 then 20 else 30
20 print "no"
30 print "yes"
