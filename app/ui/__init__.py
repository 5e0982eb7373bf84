"""The person’s window."""
