"""The model of arXiv:2405.02002, its three algorithms and one of ours, written to be read."""
