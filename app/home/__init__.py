"""Hubs that work the home, behind one protocol."""
