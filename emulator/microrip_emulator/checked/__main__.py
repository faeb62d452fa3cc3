"""`python -m microrip_emulator.checked [--thumb] SCRIPT` stands in for `micropython SCRIPT`."""

import os
import sys
from pathlib import Path

from microrip_emulator.checked import CheckedRuntime

del sys.argv[0]
runtime = CheckedRuntime(Path.cwd())
if sys.argv[0] == "--thumb":
    from microrip_emulator.checked.thumb import run_as_arm

    del sys.argv[0]
    run_as_arm(runtime)
runtime.run(Path(sys.argv[0]))
sys.stdout.flush()
os._exit(0)  # the thread that reads standard input may be blocked
