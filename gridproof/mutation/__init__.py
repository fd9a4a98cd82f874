"""Breaking the algorithms on purpose, to see what notices."""
