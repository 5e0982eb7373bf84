"""Listening to the person's partner in conversation."""
