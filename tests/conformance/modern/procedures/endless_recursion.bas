sub forever
  forever
end sub
forever
