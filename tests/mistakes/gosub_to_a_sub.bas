gosub greet
sub greet
end sub
