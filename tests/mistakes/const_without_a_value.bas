const LIMIT
