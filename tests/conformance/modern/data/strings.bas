data "a, b", plain, 5
read a$, b$, c$
print a$; "/"; b$; "/"; c$
