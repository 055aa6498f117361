a = hlaf(9)
