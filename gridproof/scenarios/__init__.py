"""Making scenarios."""
