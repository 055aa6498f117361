print true, false, true + true
