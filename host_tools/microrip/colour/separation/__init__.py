"""From a colour to the inks that print it."""
