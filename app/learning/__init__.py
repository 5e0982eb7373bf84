"""What the aid learns of the person: their words and their habits. No Qt."""
