"""Choosing a cell with two to four commands."""
