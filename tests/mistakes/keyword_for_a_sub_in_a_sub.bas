sub greet
  sub while
  end sub
end sub
