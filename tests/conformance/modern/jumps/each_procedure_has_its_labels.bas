sub first
  goto done
  print "never"
  done: print "first"
end sub
first
goto done
done: print "main"
