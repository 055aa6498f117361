10 dir
