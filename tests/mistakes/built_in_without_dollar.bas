print left("hello", 2)
