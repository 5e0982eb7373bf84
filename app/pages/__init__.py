"""What can be said and done: pages, cells, actions and the message being written. No Qt."""
