sub quit
  end
end sub
print "bye": quit: print "never"
