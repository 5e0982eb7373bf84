"""Recordings made by other programs, turned into our own."""
