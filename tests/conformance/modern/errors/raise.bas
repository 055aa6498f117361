try: error "too hot": catch: print err, err$: end try
