exit for
