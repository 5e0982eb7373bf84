"""P300 decoding: from flashes and EEG to a selection."""
