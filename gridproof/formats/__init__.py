"""Scenario and trace files."""
