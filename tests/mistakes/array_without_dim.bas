scores(1) = 10
