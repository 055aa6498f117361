restore
read a
goto 5 + 5
print "skipped"
10 gosub "double"
return
data 21
