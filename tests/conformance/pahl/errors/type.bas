10 let A = $0
