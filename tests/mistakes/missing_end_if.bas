if lives > 0 then
  print "alive"
lives = 3
