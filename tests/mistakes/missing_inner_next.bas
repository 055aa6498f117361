for row = 1 to 3
  for column = 1 to 3
    print row * column
next row
