10 ' Relay 1 heats below 20 degrees and stops at 22. While dig1 is on, it is night: 4 degrees less.
20 lcd 1
30 do
40   let T = 21 - (4 * dig1)
50   if temp < (T - 1) then set rel 1
60   if temp >= (T + 1) then rset rel 1
70   locate 1, 1 : print "Room "; : print temp; : print " C   ";
80   wait 100
90 loop
