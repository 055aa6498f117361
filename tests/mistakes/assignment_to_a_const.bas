const LIMIT = 10
LIMIT = 20
