"""The parents and the elements. What the three families share is in this folder itself."""
