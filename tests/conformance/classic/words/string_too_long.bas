print width("more bytes than this host has room for")
