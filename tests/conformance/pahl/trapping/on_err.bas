10 on err gosub 40
20 A = 1 / 0 : ? "on"
30 end
40 ? err : ? erl : ? err : return
