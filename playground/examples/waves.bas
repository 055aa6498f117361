10 ' Operators go strictly left to right, and variables are capitals.
20 for X = 0 to 319
30   color 11 : plot X, sin(X / 20) * 60 + 100
40   color 14 : plot X, cos(X / 35) * 40 + 100
50 next
60 color 15 : caption 4, 4, "sin and cos"
70 print "A quarter turn: "; sin(pi / 2)
