option modern
' Builds a long text from small parts, and then another from each of its letters.
for pass = 1 to 20
  text$ = ""
  for i = 1 to 20000
    text$ += "item " + str$(i) + ","
  next
  digits$ = ""
  for i = 1 to len(text$)
    letter$ = mid$(text$, i, 1)
    if letter$ >= "0" and letter$ <= "9" then digits$ += letter$
  next
  total += len(text$) + len(digits$)
next
print total
