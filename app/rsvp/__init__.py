"""The cells shown one at a time in one place, for people who cannot move their eyes."""
