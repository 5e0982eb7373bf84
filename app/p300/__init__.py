"""P300 in the running aid: the session, its calibrations and the wizard. No Qt."""
