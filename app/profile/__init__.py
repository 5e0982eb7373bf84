"""Everything stored for one person."""
