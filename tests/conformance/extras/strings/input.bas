input a$ : print a$
