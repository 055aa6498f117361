a = 1
"hello"
