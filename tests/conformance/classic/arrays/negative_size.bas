dim a(-1)
