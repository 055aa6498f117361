10 let A 1
