"""A reader for the person's own books."""
