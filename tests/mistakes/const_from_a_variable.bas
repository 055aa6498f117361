input size
const LIMIT = size
