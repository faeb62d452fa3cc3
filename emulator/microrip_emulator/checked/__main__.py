"""`python -m microrip_emulator.checked SCRIPT` stands in for `micropython SCRIPT`."""

import os
import sys
from pathlib import Path

from microrip_emulator.checked import CheckedRuntime

del sys.argv[0]
CheckedRuntime(Path.cwd()).run(Path(sys.argv[0]))
sys.stdout.flush()
os._exit(0)  # the thread that reads standard input may be blocked
