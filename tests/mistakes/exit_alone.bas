while true
  exit
wend
