while true
  exit for
wend
