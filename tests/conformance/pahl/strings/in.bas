10 $1 = "control" : $2 = "ro" : ? $2 in $1 : ? $1 in $2
