"""Tables that describe the device rather than its colours."""

from microrip.device_tables.laser import laser_table
from microrip.device_tables.masking import masking_table

__all__ = ["laser_table", "masking_table"]
