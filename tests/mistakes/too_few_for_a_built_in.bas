print left$("hello")
