if -1 then
  print "true"
endif
