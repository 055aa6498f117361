sub forever
  forever
end sub
try: forever: catch: print err: end try
