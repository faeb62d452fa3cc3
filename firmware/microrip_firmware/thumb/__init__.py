"""The default path's kernels for Arm boards. Each `.py` is generated from the `.s` beside it."""
