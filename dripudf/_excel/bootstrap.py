"""What setup.cmd runs, as a script. That makes `installer` a package of its own, which loads without NumPy."""

import sys
from importlib import import_module

if __name__ == "__main__":
    sys.exit(import_module("installer.steps").main(sys.argv[1:]))
