sub greet name$
end sub
