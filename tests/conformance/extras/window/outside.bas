poke 63, 1
poke 64, 1
