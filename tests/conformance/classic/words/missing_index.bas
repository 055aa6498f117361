print levels
