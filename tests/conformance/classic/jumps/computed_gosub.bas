for i = 1 to 3 : gosub i : next : end
3 print "c" : return
1 print "a" : return
2 print "b" : return
1 print "x" : return
