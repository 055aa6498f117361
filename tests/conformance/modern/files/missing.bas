include "nothing"
