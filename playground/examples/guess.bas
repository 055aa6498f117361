' Try Step, and watch the variables.
secret = 1 + rand(99)
input "Who is playing? "; name$
do
  input "A number from 1 to 100? "; guess
  tries += 1
  select case guess
    case is < secret: print "Higher."
    case is > secret: print "Lower."
  end select
loop until guess = secret
print "Right, "; name$; "! Tries: "; tries
