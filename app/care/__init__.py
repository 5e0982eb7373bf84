"""What the caregiver sees and sets."""
