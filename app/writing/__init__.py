"""Readers of the person's old writing, from which prediction learns."""
