"""`conform`: testing a program on many scenarios."""
