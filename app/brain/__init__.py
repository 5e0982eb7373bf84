"""What every input from a headset shares: starting and stopping, the session, calibrations and the wizard's frame."""
