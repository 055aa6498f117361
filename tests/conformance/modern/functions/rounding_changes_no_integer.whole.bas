print int(-3), fix(4), round(5)
