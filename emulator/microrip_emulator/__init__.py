"""Virtual boards that run the firmware, and the virtual head, paper and instrument."""
