// One file, so that one browser serves all.

import "./editing";
import "./keeping";
import "./looks";
import "./running";
