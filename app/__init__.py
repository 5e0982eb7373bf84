"""The aid: its pages, its effects on the world, its windows and its command line."""
