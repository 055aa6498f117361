wait 10, 20
