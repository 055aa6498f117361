10 run
