sub greet(name$)
end sub
greet "Ada", "Grace"
