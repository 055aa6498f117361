print "The text of a print is not limited by the space for strings."
