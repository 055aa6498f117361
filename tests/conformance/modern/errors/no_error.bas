try: print "fine": catch: print "never": end try
