"""Typing into other programs, and moving the pointer."""
