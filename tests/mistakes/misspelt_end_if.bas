if true then
  print 1
end fi
