"""The model of arXiv:2405.02002 and its three algorithms, written to be read."""
