10 REM Each square is the last one plus the next odd number.
20 PRINT "How many squares? " :
30 INPUT N
40 LET I = I + 1
50 LET S = S + 2 * I - 1
60 PRINT I : " squared is " : S
70 COLOR 1 + I % 15
80 BOX 0, 0, 10 * I, 10 * I
90 IF I < N THEN GOTO 40
