10 gosub 30 : ? 2
20 end
30 ? 1 : return
