10 let A = 1.5 : B = A * 2 : print B
