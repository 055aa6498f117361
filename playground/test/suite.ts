// Declares all tests.

import "./editing";
import "./keeping";
import "./looks";
import "./running";
import "./storage";
import "./tabs";
