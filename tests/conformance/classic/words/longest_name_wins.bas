level=3:levels[1]=4
printlevel;levels[1]
