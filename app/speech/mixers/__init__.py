"""The system's volume and mute, one adapter a file."""
