push "a"
