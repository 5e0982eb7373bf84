"""The three files of a recording, each read and written by one module."""
