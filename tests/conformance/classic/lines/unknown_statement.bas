10 to 5
