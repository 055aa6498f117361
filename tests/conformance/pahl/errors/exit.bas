10 exit
