"""What to print for colours that the printer cannot reach."""
