function safe(n)
  try: return 12 / n: catch: return -1: end try
end function
print safe(4), safe(0)
