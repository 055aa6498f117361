err = 99
