data 123456, 2.50
read a$, b$
print a$, b$
restore
read n
