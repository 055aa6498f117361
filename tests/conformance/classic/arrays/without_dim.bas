print a(0)
