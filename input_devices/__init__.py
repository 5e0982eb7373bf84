"""Sources (what the person can produce) and methods (how that picks a cell). No Qt."""
