sub greet
end sub
a = greet
