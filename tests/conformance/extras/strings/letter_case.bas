a$="Mix 1z":print upper$(a$),lower$(a$)
