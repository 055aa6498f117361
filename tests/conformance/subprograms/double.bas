a = a * 2
return
