print mid$("abc", 0)
