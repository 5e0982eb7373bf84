"""The web, as pages of cells."""
