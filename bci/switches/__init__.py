"""Blinks, jaw clenches, closed eyes and imagined steps, as switches."""
