"""The loop that joins pages, inputs and effects. No Qt."""
