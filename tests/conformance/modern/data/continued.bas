data red fox, _
  blue, 3 _
  , 4: read a$, b$, c, d
print a$; "|"; b$; "|"; c + d
