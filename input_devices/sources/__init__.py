"""Devices that the window does not hear by itself."""
