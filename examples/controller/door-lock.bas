10 ' The code opens the door on relay 1 for three seconds. Three wrong ones lock the keypad for a minute.
20 let $0 = "2580" : let pulse = 30 : lcd 1
30 do
40   cls : print "Code: "; : inkey $1, 0, 4
50   if $1 = $0 then gosub 100 else gosub 200
60 loop
100 let F = 0 : imp rel 1 : cls : print "Welcome" : wait 30 : return
200 inc F : sound 200, 50
210 if F < 3 then return
220 cls : print "Locked" : blk rel 2 : wait 600 : rset rel 2
230 let F = 0 : let K = key ' forget what was pressed meanwhile
240 return
