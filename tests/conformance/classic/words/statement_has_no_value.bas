a = keep(1)
