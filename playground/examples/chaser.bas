10 rem A running light, as on an Uno. Switch 0 turns it round.
20 for p = 0 to 7 : dir("b", p) = 1 : next p
30 p = 0
40 out("b", p) = 1
50 wait 120
60 out("b", p) = 0
70 if in("d", 0) = 1 then p = p + 7 else p = p + 1
80 p = p mod 8
90 goto 40
