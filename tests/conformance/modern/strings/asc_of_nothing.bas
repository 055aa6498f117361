print asc("")
