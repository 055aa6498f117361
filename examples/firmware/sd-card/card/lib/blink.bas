gosub "text/announcer"
for i = 1 to n
  out("b", 0) = 1 : wait 100
  out("b", 0) = 0 : wait 100
next i
return
