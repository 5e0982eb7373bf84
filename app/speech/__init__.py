"""Speech and the alarm bell, played outside the window's process."""
