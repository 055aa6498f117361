gosub "table"
10 print a
restore : read b : print b
data 5
