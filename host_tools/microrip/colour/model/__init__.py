"""From measured patches to the colour of any mix of inks."""
