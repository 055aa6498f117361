10 $2 = "control" : let $1 = $2, 4, 3 : ? $1
