let level = 8 : print level
