a$ = "a"
print a$ < "b"; a$ < "ab"; a$ = "A"; "Z" < a$; "" < a$; a$ >= "a"
