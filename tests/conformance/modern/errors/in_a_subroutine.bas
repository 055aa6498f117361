for i = 1 to 9
  try: gosub fail: catch: caught += 1: end try
next
print caught
end
fail: error "no"
