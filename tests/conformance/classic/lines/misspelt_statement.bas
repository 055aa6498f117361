10 pirnt 5
