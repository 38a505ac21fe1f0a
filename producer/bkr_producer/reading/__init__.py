"""From a problem's bytes or text to the core language. Import the module that you need."""
