"""What a search gives back, and the story of each find."""
