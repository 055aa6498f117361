rem Keeps a wall on the left until the dock is reached. Runs on the host in hosts/robot.rs.
call("motor", 150, 150)

rem First find a wall.
10:
if vpeek("sens_front") > 0 then gosub 100 : goto 10
call("behaviour", "turn", -90)

20:
if vpeek("sens_dock") = 1 then goto 30
if vpeek("sens_left") > 0 then call("behaviour", "turn") : gosub 100 : goto 20
if vpeek("sens_front") = 0 then call("behaviour", "turn", -90) else gosub 100
goto 20

30:
call("motor", 0, 0)
print "docked after"; tab(1); n, "cells"
end

100:
call("behaviour", "drive")
n = n + 1
return
