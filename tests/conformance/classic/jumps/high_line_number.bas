a = 25000
goto a * 2
print "no"
50000 goto 65535
65535 print "yes"
