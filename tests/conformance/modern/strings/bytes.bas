print chr$(65); chr$(98), asc("a"), hex$(255), len("é")
