sub greet(name$)
end sub
greet 5
