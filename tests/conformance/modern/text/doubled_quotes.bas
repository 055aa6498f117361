print "say ""hi""": print len("""")
