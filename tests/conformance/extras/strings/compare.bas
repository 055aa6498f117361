a$ = "ab" : if a$ = "ab" and a$ <> "b" then print "yes"
