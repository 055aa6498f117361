10 cls : ? 1
