sub greet
end sub
gret
