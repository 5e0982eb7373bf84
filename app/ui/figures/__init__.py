"""What a page's figure looks like: one module for each, loaded when it is first shown."""
