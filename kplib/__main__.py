"""`python -m kplib` is the `kplib` command."""

import sys

from kplib.cli import main

sys.exit(main())
