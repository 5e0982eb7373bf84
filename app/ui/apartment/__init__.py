"""The virtual apartment, drawn from above."""
