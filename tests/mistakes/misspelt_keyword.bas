pirnt "hello"
