10 list
