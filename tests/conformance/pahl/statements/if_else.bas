10 if 0 then ? 1 : ? 2 else ? 3 : ? 4
20 if .5 then ? 5 else ? 6
