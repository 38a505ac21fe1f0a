"""`python -m bkr_producer` is `produce`."""

import sys

from .cli import main

sys.exit(main())
