try: keep -32768, true: catch: print err: end try
