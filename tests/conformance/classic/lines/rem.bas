rem a "remark : print 1
10 print 2 : REM print 3
remark
