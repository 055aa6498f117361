10 del
