print "data 9" : data 1 : read a, b : print a + b
rem data 9
if 1 = 2 then data 2
