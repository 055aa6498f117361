10 on err gosub 40
20 print 1 / a : print "on"
30 end
40 print err, erl : return
