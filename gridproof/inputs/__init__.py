"""Checking what the user gives: JSON, single values, and the limits on both."""
