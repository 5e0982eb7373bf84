"""State machines that turn signals into selections, driven by a clock that is passed in."""
