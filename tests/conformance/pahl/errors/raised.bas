10 let err = 20
