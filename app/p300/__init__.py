"""The P300 grid: its session, wizard, self-calibration and replay."""
